#include "commands/serve/http/messages.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard {

WebReply web_reply(std::string type, std::string body) {
    return {WebStatus::ok, std::move(type), std::make_shared<const std::string>(std::move(body))};
}

WebReply json_reply(std::string body) {
    return web_reply("application/json", std::move(body));
}

WebReply error_reply(WebStatus status, const std::string& message) {
    const nlohmann::json body{{"error", message}};
    WebReply reply = json_reply(body.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
    reply.status = status;
    if (status == WebStatus::unavailable) {
        reply.headers.emplace_back("Retry-After", "2");
    } else if (status == WebStatus::wrong_method) {
        reply.headers.emplace_back("Allow", "GET, HEAD");
    }
    return reply;
}

} // namespace sitehazard
