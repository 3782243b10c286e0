#include "base/cancellation.hpp"
#include "base/error.hpp"
#include "base/files/staged_output.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "commands/fetch/sources.hpp"
#include "commands/init/plan.hpp"
#include "commands/init/recognise.hpp"
#include "gis/fingerprint.hpp"
#include "gis/remote/point_labels.hpp"

#include <nlohmann/json.hpp>

#include <ctime>
#include <filesystem>

namespace sitehazard {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view fetch_record_name = "fetch.json";

std::vector<std::string> bare_names(const std::vector<std::string>& paths) {
    std::vector<std::string> names(paths.size());
    std::transform(paths.begin(), paths.end(), names.begin(), [](const fs::path& path) { return path.filename(); });
    return names;
}

std::string fetch_record(const FetchOptions& options, const std::vector<Fetched>& all,
                         const std::vector<std::string>& missed, const Http& http) {
    using Json = nlohmann::ordered_json;
    Json layers = Json::array();
    for (const Fetched& one : all) {
        layers.push_back({{"role", one.role.name},
                          {"service", one.service.name},
                          {"urls", one.urls},
                          {"files", bare_names(one.files)},
                          {"features", one.features ? Json(*one.features) : Json()},
                          {"sea_tiles", one.sea_tiles},
                          {"licence", one.service.licence},
                          {"licence_url", one.service.licence_url},
                          {"credit", one.service.credit},
                          {"terms", one.service.terms},
                          {"notes", one.notes}});
    }
    const Box& area = options.area;
    const Json record{{"format_version", format_version},
                      {"version", program_version()},
                      {"fetched", utc_text(std::time(nullptr))},
                      {"bbox", {area.min.x, area.min.y, area.max.x, area.max.y}},
                      {"margin", options.margin},
                      {"mirror", http.shown(options.http.mirror)},
                      {"layers", layers},
                      {"missed", missed}};
    return record.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string credits_text(const std::vector<Fetched>& all) {
    std::string text = "Whoever publishes these layers, or results made from them, must give these credits.\n";
    for (const Fetched& one : all) {
        if (const Service& service = one.service; !one.files.empty()) {
            const std::string more = one.files.size() > 1 ? fmt::format(" and {} more", one.files.size() - 1) : "";
            text +=
                fmt::format("\n{}: {}{}\n  Credit: {}\n  Licence: {}\n{}", one.role.name, bare_names(one.files).front(),
                            more, service.credit, trim(service.licence + " " + service.licence_url),
                            service.terms.empty() ? "" : "  " + service.terms + "\n");
        }
    }
    return text;
}

/// The tiles of an earlier fetch must go, or the new job's patterns would match them.
void retire_earlier_fetch(StagedOutput& output) {
    const std::string path = fs::path(output.path()) / fetch_record_name;
    if (!fs::exists(path)) {
        return;
    }
    try {
        const nlohmann::json record = nlohmann::json::parse(read_file(path));
        if (record.at("format_version") > format_version) {
            throw JobError("{} is from a later sitehazard; this one reads format {}. Upgrade it.", path,
                           format_version);
        }
        for (const nlohmann::json& layer : record.at("layers")) {
            for (const std::string& name : bare_names(layer.at("files"))) {
                if (fs::is_regular_file(fs::path(output.path()) / name)) {
                    output.retire(name);
                }
            }
        }
    } catch (const nlohmann::json::exception&) {
        throw JobError("{} is damaged, so the files of the earlier fetch are unknown. Choose another --output.", path);
    }
}

/// The downloads are looked at as init would look at them, but their roles are known.
JobPlan plan_for_downloads(const std::vector<Fetched>& all) {
    std::vector<Finding> findings;
    for (const Fetched& one : all) {
        if (!one.unused.empty()) {
            if (!one.files.empty()) {
                findings.push_back(
                    {.files = one.files, .why = std::string(trim(one.unused + " " + join(one.notes, " ")))});
            }
            continue;
        }
        Finding blank{.role = one.role, .imposed = true, .credit = one.service.credit};
        const bool separate = one.role == Role::ts1170_5;
        for (std::size_t i = 0; i < (separate ? one.files.size() : std::min<std::size_t>(1, one.files.size())); ++i) {
            blank.files = separate ? std::vector{one.files[i]} : one.files;
            std::sort(blank.files.begin(), blank.files.end());
            for (Finding& finding : recognise(blank)) {
                finding.why = trim(finding.why + " " + join(one.notes, " "));
                findings.push_back(std::move(finding));
            }
        }
    }
    return plan_job(std::move(findings));
}

/// `missed` gains a sentence for each optional step that fails.
std::vector<Fetched> take_steps(Download& download, const std::vector<FetchStep>& steps,
                                std::vector<std::string>& missed) {
    std::vector<Fetched> all;
    for (const FetchStep& step : steps) {
        download.log(fmt::format("Fetching {} from {}.", step.choice->option.substr(2), step.source));
        try {
            for (Fetched& one : take_step(download, step)) {
                if (one.role == Role::none) {
                    continue;
                }
                if (one.files.empty()) {
                    download.log(
                        fmt::format("{} has nothing for {} here.", one.service.name, step.choice->option.substr(2)));
                }
                for (std::string& note : one.notes) {
                    note = download.http().shown(note);
                }
                all.push_back(std::move(one));
            }
        } catch (const Error& error) {
            if (step.optional) {
                stop_if_interrupted();
                missed.push_back(fmt::format("The job goes without {0}: {1} To insist on it, give {2} {3}.",
                                             step.choice->option.substr(2), download.http().shown(error.what()),
                                             step.choice->option, step.source));
                download.log(missed.back());
                fs::remove(download.result_path(step.choice->layer + ".gpkg")); // which may be half written
                continue;
            }
            throw RunError(
                "{0}\nNothing was written. Run the same command to go on from here; or choose another source "
                "with {1}, or its new address with --base-url.",
                download.http().shown(error.what()), step.choice->option);
        }
    }
    return all;
}

/// Gives each parcel the street address that lies on it, for the result to keep.
void address_parcels(const Download& download, std::vector<Fetched>& all) {
    const auto with_file = [&](const std::string& name) {
        return std::find_if(all.begin(), all.end(), [path = download.result_path(name)](const Fetched& one) {
            return one.files == std::vector{path};
        });
    };
    const auto parcels = with_file("parcels.gpkg");
    const auto addresses = with_file("addresses.gpkg");
    if (parcels == all.end() || addresses == all.end()) {
        return;
    }
    if (const std::size_t count = label_polygons(parcels->files[0], "address", addresses->files[0], "full_address")) {
        parcels->notes.push_back(fmt::format("{} of them took an address from addresses.gpkg.", count));
    }
    addresses->unused = "The parcels are the sites. For these points instead, give init --use sites=addresses.gpkg.";
}

} // namespace

std::string fetch_area(FetchOptions options) {
    const std::vector<FetchStep> steps = plan_fetch(options);
    if (!options.http.mirror.empty()) {
        options.http.mirror = read_base_url("--mirror", options.http.mirror);
    }
    StagedOutput output(options.output, options.overwrite, {}, StagedOutput::Kind::folder);
    retire_earlier_fetch(output);
    const fs::path folder = fs::canonical(output.staged());
    const std::string cache_name = ".sitehazard-fetch-" + fs::path(output.path()).filename().string();
    Download download(options, fs::path(output.scratch()).parent_path() / cache_name, folder);

    std::vector<std::string> missed;
    std::vector<Fetched> all = take_steps(download, steps, missed);
    for (const Fetched& one : all) { // a layer of the user's own may have the name of a download
        output.refuse_unless_retired(bare_names(one.files));
    }
    address_parcels(download, all);
    const JobPlan plan = plan_for_downloads(all);
    if (plan.chosen.empty() && std::all_of(all.begin(), all.end(), [](const Fetched& one) {
            return one.unused.empty() || one.files.empty();
        })) {
        throw RunError("the sources have nothing in this area. Check --bbox.");
    }
    const std::string job = folder / "job.toml";
    const Box& area = options.area;
    output.write(job,
                 job_text(plan, job,
                          fmt::format("Written by sitehazard fetch, for {},{},{},{}. CREDITS.txt has the licences. {}",
                                      area.min.x, area.min.y, area.max.x, area.max.y, join(missed, " "))));
    output.write(folder / fetch_record_name, fetch_record(options, all, missed, download.http()));
    output.write(folder / "CREDITS.txt", credits_text(all));
    output.publish();
    download.clear_cache();
    std::string account = plan_text(plan);
    for (const std::string& sentence : missed) {
        account += fmt::format("{:14} {}\n", "Not fetched", sentence);
    }
    return account +
           fmt::format("{:14} {:.1f} MB\n", "Downloaded", static_cast<double>(download.http().bytes_received()) / 1e6);
}

} // namespace sitehazard
