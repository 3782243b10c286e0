#include "model/run/letterhead.hpp"

#include "model/run/run_record.hpp"

#include <algorithm>
#include <filesystem>

namespace sitehazard {

Letterhead Letterhead::of(const RunRecord& record) {
    const auto setting = [&record](const std::string& key) {
        const auto found = record.settings.find("/report/" + key);
        return found != record.settings.end() ? found->second : "";
    };
    std::string logo = setting("logo");
    if (!logo.empty() && record.facts) {
        std::replace(logo.begin(), logo.end(), '\\', '/');
        logo = (std::filesystem::path(record.facts->job).parent_path() / logo).lexically_normal();
    }
    return {setting("title"), setting("organisation"), logo, setting("wording")};
}

} // namespace sitehazard
