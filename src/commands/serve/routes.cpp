#include "commands/serve/routes.hpp"

#include "base/number.hpp"
#include "base/table.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/serve/what_if.hpp"
#include "gis/raster/reading_rules.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <map>

namespace sitehazard {
namespace {

using RouteJson = nlohmann::ordered_json;
constexpr const char* html_type = "text/html; charset=utf-8";

WebReply route_reply(const RouteJson& json) {
    return json_reply(json.dump(-1, ' ', false, RouteJson::error_handler_t::replace) + "\n");
}

WebReply search_route(const WebRequest& request, const ServedDistrict& district) {
    constexpr double most_matches = 10'000;
    const QueryValues values(request.query, {"q", "limit"});
    const std::optional<std::string> text = values.one("q");
    if (!text) {
        throw JobError("Give the address or id to look for, as q=TEXT.");
    }
    const double most = plain_number(values.one("limit").value_or("20"));
    if (!(most >= 1) || most != std::floor(most)) {
        throw JobError("limit: it must be a whole number of 1 or more.");
    }
    const AddressIndex& addresses = district.sites().addresses();
    const AddressMatches found = addresses.find(*text, static_cast<std::size_t>(std::min(most, most_matches)));
    RouteJson matches = RouteJson::array();
    for (const AddressMatch& match : found.best) {
        const Point position = district.sites().position(match.index);
        const std::string_view label = addresses.label(match.index);
        matches.push_back({{"site_id", addresses.id(match.index)},
                           {"label", label.empty() ? addresses.id(match.index) : label},
                           {"longitude", position.x},
                           {"latitude", position.y},
                           {"fit", fit_name(match.fit)}});
    }
    return route_reply({{"matches", matches}, {"total", found.total}, {"certain", found.certain}});
}

SiteReport report_for(const SiteQuestion& question, const ServedDistrict& district) {
    SiteReport report = district.report(question.site, question.request());
    report.what_if = question.what_if();
    if (question.is_point && district.job().sites.joins.empty()) { // as `site --at` has it
        report.kept.clear();
    }
    return report;
}

WebReply site_json_route(const WebRequest& request, const ServedDistrict& district) {
    const SiteQuestion question(request.query, district);
    SiteReport report = report_for(question, district);
    if (!question.changes.empty()) { // an input that was set says so itself, in `sources`
        report.run.notices.push_back(
            {"what_if", fmt::format("This is not the site as it is: {}.", join(report.what_if, "; "))});
    }
    return json_reply(site_json(report));
}

WebReply site_page_route(const WebRequest& request, const ServedDistrict& district) {
    return web_reply(html_type, site_html(report_for({request.query, district}, district)));
}

WebReply statement_route(const WebRequest& request, const ServedDistrict& district) {
    constexpr std::size_t longest_name = 60;
    const SiteQuestion question(request.query, district);
    const SiteReport report = report_for(question, district);
    WebReply reply = web_reply("application/pdf", district.statements().pdf(report, question.request()));
    std::string name = question.is_point ? "point" : question.site.id.substr(0, longest_name);
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !is_letter(c) && !is_digit(c); }, '-');
    reply.headers.emplace_back(
        "Content-Disposition",
        fmt::format("inline; filename=\"{}-{}.pdf\"", report.what_if.empty() ? "statement" : "what-if", name));
    return reply;
}

WebReply what_if_route(const WebRequest& request, const ServedDistrict& district) {
    return json_reply(what_if_json({request.query, district}, district));
}

using WorkedRoute = WebReply (*)(const WebRequest&, const ServedDistrict&);

const std::map<std::string, WorkedRoute>& worked_routes() {
    static const std::map<std::string, WorkedRoute> routes{{"/api/search", search_route},
                                                           {"/api/site", site_json_route},
                                                           {"/api/what-if", what_if_route},
                                                           {"/site", site_page_route},
                                                           {"/statement.pdf", statement_route}};
    return routes;
}

std::string openapi_text() {
    std::string text(embedded_file("api/openapi.json"));
    replace_all(text, "PROGRAM_VERSION", program_version());
    return text;
}

} // namespace

Routes::Routes(const Changeover& districts, AllowedHosts hosts, Changeover::Say say)
    : districts_(&districts), hosts_(std::move(hosts)), say_(std::move(say)) {}

std::optional<WebReply> Routes::at_once(const WebRequest& request) const {
    static const WebReply openapi = json_reply(openapi_text());
    static const WebReply inputs = json_reply(settable_inputs_json());
    if (request.host.empty()) {
        return error_reply(WebStatus::bad_request, "A request needs one Host header.");
    }
    if (!hosts_.allows(request.host)) {
        return error_reply(WebStatus::forbidden, "This server does not answer to that host's name. If it should, start "
                                                 "it with --allow-host and the name.");
    }
    if (request.path == "/") {
        return WebReply{WebStatus::ok, html_type, districts_->present()->page()};
    }
    if (request.path == "/health") {
        return health();
    }
    if (request.path == "/api/openapi.json") {
        return openapi;
    }
    if (request.path == "/api/inputs") {
        return inputs;
    }
    if (worked_routes().contains(request.path)) {
        return std::nullopt;
    }
    return error_reply(WebStatus::not_found, "There is nothing at that path. /api/openapi.json lists what there is.");
}

WebReply Routes::health() const {
    constexpr std::array states{"steady", "changing", "stuck"};
    const Changeover::District district = districts_->present();
    const std::string run = district->result_run();
    return route_reply({{"status", "ok"},
                        {"version", program_version()},
                        {"sites", district->sites().size()},
                        {"run_id", run.empty() ? RouteJson() : RouteJson(run)},
                        {"result_outdated", district->is_result_outdated()},
                        {"data_id", district->id()},
                        {"opened", district->opened()},
                        {"data", states.at(static_cast<std::size_t>(districts_->state()))}});
}

WebReply Routes::work(const WebRequest& request) const {
    for (Changeover::District district = districts_->present(); district; district = districts_->after(district)) {
        try {
            const RasterCheckScope checked([&](const std::string& name) { district->inputs().check_raster(name); });
            return worked_routes().at(request.path)(request, *district);
        } catch (const NotFound& error) {
            return error_reply(WebStatus::not_found, district->redaction()(error.what()));
        } catch (const JobError& error) {
            return error_reply(WebStatus::bad_request, district->redaction()(error.what()));
        } catch (const ValueError& error) {
            return error_reply(WebStatus::bad_request, district->redaction()(error.what()));
        } catch (const std::exception& error) {
            // If it needed a file that has been replaced, the next district answers it from the start.
            if (!district->inputs().has_touched_files()) {
                say_(fmt::format("Could not answer {}: {}", request.path, error.what()));
                return error_reply(WebStatus::fault, "The server could not answer. Its log says why.");
            }
        }
    }
    return error_reply(WebStatus::unavailable,
                       "The data for this place is being replaced, and the new cannot be read yet. Try again shortly.");
}

} // namespace sitehazard
