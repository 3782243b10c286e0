#pragma once

#include "base/error.hpp"

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace sitehazard {

using NamedTexts = std::vector<std::pair<std::string, std::string>>;

/// A GET or HEAD request, decoded.
struct WebRequest {
    std::string path;
    NamedTexts query; ///< in their order
    std::string host; ///< the Host header; empty unless there is exactly one
};

enum class WebStatus : unsigned short {
    ok = 200,
    bad_request = 400,
    forbidden = 403,
    not_found = 404,
    wrong_method = 405,
    body_too_large = 413,
    address_too_long = 414,
    headers_too_large = 431,
    fault = 500,
    unavailable = 503
};

struct WebReply {
    WebStatus status = WebStatus::ok;
    std::string type;
    std::shared_ptr<const std::string> body; ///< shared, so that a large page is never copied for a client
    NamedTexts headers;
};

WebReply web_reply(std::string type, std::string body);
WebReply json_reply(std::string body);
/// {"error": message}
WebReply error_reply(WebStatus status, const std::string& message);

/// A request names something that is not there.
struct NotFound : JobError {
    using JobError::JobError;
};

} // namespace sitehazard
