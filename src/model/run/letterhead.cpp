#include "model/run/letterhead.hpp"

#include "base/files/paths.hpp"
#include "model/run/run_record.hpp"

namespace sitehazard {

Letterhead Letterhead::of(const RunRecord& record) {
    const auto setting = [&record](const std::string& key) {
        const auto found = record.settings.find("/report/" + key);
        return found != record.settings.end() ? found->second : "";
    };
    std::string logo = setting("logo");
    if (!logo.empty() && record.facts) {
        logo = resolve_path(std::filesystem::path(record.facts->job).parent_path(), logo);
    }
    return {setting("title"), setting("organisation"), logo, setting("wording")};
}

} // namespace sitehazard
