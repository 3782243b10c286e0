#include "commands/fetch/download.hpp"

#include "base/error.hpp"
#include "model/geometry/geodesy.hpp"
#include "survey/hills/profile.hpp"

#include <xxhash.h>

#include "base/table.hpp"
#include "base/text.hpp"
#include <filesystem>
#include <nlohmann/json.hpp>

namespace sitehazard {

namespace {

namespace fs = std::filesystem;

/// The built-in services, with the addresses of some SERVICE=URL in place of their own.
std::vector<Service> read_services(const std::vector<std::string>& base_urls) {
    std::vector<Service> services;
    std::vector<std::string> names;
    for (const TableRow& row : built_in_table("sources.csv")) {
        services.push_back({row.text("name"), row.text("gives"), row.text("url"), row.text("licence"),
                            row.text("licence_url"), row.text("credit"), row.text("terms")});
        names.push_back(row.text("name"));
    }
    for (const std::string& given : base_urls) {
        const std::size_t equals = given.find('=');
        const std::string name = lower(trim(given.substr(0, equals)));
        const auto found = std::find(names.begin(), names.end(), name);
        if (equals == std::string::npos || found == names.end()) {
            throw JobError("--base-url: write SERVICE=URL. {}", suggest(name, names));
        }
        services[found - names.begin()].url = read_base_url("--base-url " + name, given.substr(equals + 1));
    }
    return services;
}

} // namespace

Download::Download(const FetchOptions& options, std::string cache, std::string folder)
    : options_(&options), services_(read_services(options.base_urls)), http_(options.http), cache_(std::move(cache)),
      folder_(std::move(folder)) {
    std::error_code error;
    if (fs::create_directories(cache_, error); error) {
        throw RunError("{} cannot be made ({}). Check the permissions there.", cache_, error.message());
    }
    lock_ = FileLock(cache_ + "/", FileLock::IfHeld::give_up);
    if (lock_.is_held_by_another()) {
        throw RunError("another fetch is writing {}. Wait for it, or choose another --output.", options.output);
    }
}

Download::~Download() {
    std::error_code ignored;
    fs::remove(cache_, ignored); // only if it is empty
}

const Service& Download::service(std::string_view name) const {
    for (const Service& one : services_) {
        if (one.name == name) {
            return one;
        }
    }
    throw std::logic_error(fmt::format("there is no service {}", name));
}

std::string Download::get_json(const Http::Query& query, const std::function<void(const nlohmann::json&)>& read) {
    return http_.get(query, [&](const std::string& body) {
        try {
            read(nlohmann::json::parse(body));
        } catch (const nlohmann::json::exception&) {
            constexpr std::size_t most_read = 4096;
            throw ValueError("the answer is not what was expected: {}", quote(http_.shown(body.substr(0, most_read))));
        }
    });
}

std::string Download::get_json(const std::string& url, const std::function<void(const nlohmann::json&)>& read) {
    return get_json(Http::Query{.url = [&url] { return url; }}, read);
}

Box Download::area_for(Role role) const {
    constexpr double overhang = 500; // m by which a parcel's position may lie outside the area
    double margin = options_->margin;
    if (role == Role::elevation || role == Role::coast) {
        margin = std::max(margin, (role == Role::coast ? coast_reach : profile_reach) + overhang);
    }
    Box area = role == Role::sites ? options_->area : grown_by_metres(options_->area, margin);
    area.min.x = std::max(area.min.x, -180.0);
    area.max.x = std::min(area.max.x, 179.999);
    return area;
}

std::string Download::cache_path(const std::string& key, std::string_view extension) const {
    const std::string text = http_.shown(options_->http.mirror + " " + key);
    return fmt::format("{}/{:016x}{}", cache_, XXH3_64bits(text.data(), text.size()), extension);
}

std::string Download::cached(const std::string& key, std::string_view extension,
                             const std::function<void(const std::string&)>& make) const {
    std::string path = cache_path(key, extension);
    if (!fs::exists(path)) {
        write_atomically(path, make);
    }
    return path;
}

std::string Download::deliver(const std::string& cached_file, const std::string& name) const {
    std::error_code error;
    if (fs::create_hard_link(cached_file, result_path(name), error); error) {
        fs::copy_file(cached_file, result_path(name));
    }
    return result_path(name);
}

void Download::clear_cache() const {
    std::error_code ignored;
    fs::remove_all(cache_, ignored);
}

std::string read_base_url(const std::string& option, const std::string& text) {
    std::string url(trim(text));
    while (url.ends_with('/')) {
        url.pop_back();
    }
    if (!is_web_address(url)) {
        throw JobError("{}: the address must start with https:// or http://.", option);
    }
    return url;
}

std::string service_list(const std::vector<std::string>& base_urls) {
    std::string text;
    for (const Service& service : read_services(base_urls)) {
        text += fmt::format("{:16}{}; {}\n{:16}{}\n", service.name, service.gives, service.licence, "", service.url);
    }
    return without_secrets(text);
}

} // namespace sitehazard
