#pragma once

#include "base/files/file.hpp"
#include "commands/fetch/fetch.hpp"
#include "commands/init/finding.hpp"

#include <nlohmann/json_fwd.hpp>
#include <optional>

namespace sitehazard {

inline constexpr Role hazard_factor_role{"hazard_factor"};
inline constexpr Role least_zone_role{"least_zone"};

/// m. Surf corrodes so far inland (AS 4312).
inline constexpr double coast_reach = 50'000;

/// A row of data/sources.csv.
struct Service {
    std::string name;
    std::string gives;
    std::string url; ///< without a final slash
    std::string licence;
    std::string licence_url;
    std::string credit;
    std::string terms; ///< what the licence asks beyond the credit
};

/// Without spaces round it or a final slash. @throws JobError that names `option`, if it is not a web address.
std::string read_base_url(const std::string& option, const std::string& text);

/// What one service gave for one role.
struct Fetched {
    Role role = Role::none;
    Service service;
    std::vector<std::string> files;
    std::vector<std::string> urls;       ///< without keys
    std::optional<std::size_t> features; ///< verified against the service's count, where it has one
    std::vector<std::string> sea_tiles;  ///< that the service's own index leaves out
    std::vector<std::string> notes;
    std::string unused; ///< why the job does not name its files, if it does not
};

/// What every source needs while it downloads. Finished downloads wait in a folder that outlasts a failed run.
class Download {
public:
    /// @throws RunError if another fetch is using `cache`.
    Download(const FetchOptions& options, std::string cache, std::string folder);
    ~Download();
    Download(const Download&) = delete;
    Download& operator=(const Download&) = delete;

    [[nodiscard]] const FetchOptions& options() const { return *options_; }
    [[nodiscard]] Http& http() { return http_; }
    [[nodiscard]] const Service& service(std::string_view name) const;
    void log(const std::string& text) const { options_->http.log(http_.shown(text)); }

    /// Asks for JSON until `read` can take what it needs from it. An answer that lacks something counts as garbled.
    std::string get_json(const Http::Query& query, const std::function<void(const nlohmann::json&)>& read);
    std::string get_json(const std::string& url, const std::function<void(const nlohmann::json&)>& read);

    /// The longitudes and latitudes from which a role's layer is needed.
    [[nodiscard]] Box area_for(Role role) const;

    /// The place in the cache of whatever `key` names. The key may hold secrets: they do not reach the name.
    [[nodiscard]] std::string cache_path(const std::string& key, std::string_view extension) const;
    /// That place, once `make` has filled it, in this run or an earlier one. `make` is given a temporary path.
    std::string cached(const std::string& key, std::string_view extension,
                       const std::function<void(const std::string&)>& make) const;

    /// Puts a file of the cache into the result under a name, and gives its path there.
    [[nodiscard]] std::string deliver(const std::string& cached_file, const std::string& name) const;
    [[nodiscard]] std::string result_path(const std::string& name) const { return folder_ + "/" + name; }

    void clear_cache() const;

private:
    const FetchOptions* options_;
    std::vector<Service> services_;
    Http http_;
    std::string cache_;
    std::string folder_;
    FileLock lock_;
};

} // namespace sitehazard
