#include "commands/init/plan.hpp"

#include "base/text.hpp"
#include "commands/init/recognise.hpp"
#include "model/geometry/geodesy.hpp"

#include <fmt/core.h>

#include <tuple>

namespace sitehazard {
namespace {

/// How much of the sites' box lies in a layer's, in fifths. A layer of unknown extent is given the benefit.
long fifths_covered(const Box& sites, const Box& layer) {
    if (sites.empty() || layer.empty()) {
        return 5;
    }
    const Box box = sites.grown({1e-6, 1e-6});
    const double across = std::min(box.max.x, layer.max.x) - std::max(box.min.x, layer.min.x);
    const double up = std::min(box.max.y, layer.max.y) - std::max(box.min.y, layer.min.y);
    return std::lround(5 * std::max(0.0, across) / (box.max.x - box.min.x) * std::max(0.0, up) /
                       (box.max.y - box.min.y));
}

bool reaches_sites(const Finding& layer, const Box& sites) {
    const double margin = layer.role.clues().margin;
    return layer.imposed || sites.empty() || layer.extent.empty() || margin == infinity ||
           layer.extent.meets(grown_by_metres(sites, margin));
}

/// Whether two findings can be listed under one `path`, or as layers of one file under one `layer`.
bool share_keys(const Finding& a, const Finding& b) {
    // Only land cover comes as a layer for each kind of ground. Other layers of one file are rivals.
    const bool merges_layers = a.role == Role::land_cover && a.files == b.files && !is_archive(a.files.front());
    const auto active = [&](const Finding& finding) {
        std::vector<std::string> keys{merges_layers ? "" : finding.layer, finding.crs};
        for (const JobKey& key : finding.keys) {
            if (key.active) {
                keys.push_back(key.name + key.value);
            }
        }
        return keys;
    };
    return active(a) == active(b);
}

/// One `layer` serves every file of a `path`, so several layers must all be in one file.
bool share_all(const std::vector<Finding>& chosen, const Finding& other) {
    return std::all_of(chosen.begin(), chosen.end(), [&other](const Finding& one) { return share_keys(one, other); });
}

/// Whether two files of sites are tiles of one set: alike in their folder, keys and names, but for numbers.
bool are_site_tiles(const Finding& a, const Finding& b) {
    const auto family = [](const Finding& sites) {
        std::string name = sites.files.front();
        name.erase(
            std::remove_if(name.begin() + static_cast<std::ptrdiff_t>(name.rfind('/') + 1), name.end(), is_digit),
            name.end());
        return name;
    };
    // Two editions of the same parcels lie over each other.
    return a.files != b.files && family(a) == family(b) && share_keys(a, b) && fifths_covered(b.extent, a.extent) <= 1;
}

class JobPlanner {
public:
    explicit JobPlanner(std::vector<Finding> findings) {
        for (Finding& finding : findings) {
            (finding.role == Role::none ? plan_.left_out : offered_[finding.role]).push_back(std::move(finding));
        }
    }

    JobPlan plan() {
        choose_sites();
        for (auto& [role, findings] : offered_) {
            if (role != Role::sites) {
                choose_layer(role, findings);
            }
        }
        const auto has_table = [this](int rank) {
            return plan_.has(Role::ts1170_5) &&
                   std::any_of(plan_.chosen[Role::ts1170_5].begin(), plan_.chosen[Role::ts1170_5].end(),
                               [rank](const Finding& table) { return table.rank == rank; });
        };
        drop_unless(plan_.has(Role::buildings) && plan_.has(Role::elevation), Role::surface,
                    "A surface model serves only to measure footprints above a ground model. To take it as the ground, "
                    "trees and all, give --use elevation=FILE.");
        drop_unless(has_table(0), Role::urban_areas, "It needs Table 3.1 of TS 1170.5.");
        drop_unless(has_table(1) || plan_.has(Role::urban_areas), Role::ts1170_5, "It needs Table 3.2 beside it.");
        return std::move(plan_);
    }

private:
    void leave_out(Finding finding, std::string reason) {
        plan_.left_out.emplace_back(std::move(finding)).leave(std::move(reason));
    }

    void drop_unless(bool usable, Role role, const std::string& reason) {
        if (!usable && plan_.has(role)) {
            for (const Finding& finding : plan_.chosen[role]) {
                leave_out(finding, reason);
            }
            plan_.chosen.erase(role);
        }
    }

    /// Footprints serve as the sites when nothing else can.
    void offer_footprints_as_sites() {
        for (Finding finding : offered_[Role::buildings]) {
            finding.role = Role::sites;
            finding.imposed = true;
            std::erase_if(finding.keys, [](const JobKey& key) { return key.name != "where"; });
            if (finding.keys.empty() && finding.layer.empty()) {
                finding = recognise(finding).front(); // for its id, and the columns worth keeping
            }
            finding.why = "There are no parcels or points, so each building is a site.";
            offered_[Role::sites].push_back(std::move(finding));
        }
    }

    void choose_sites() {
        if (offered_[Role::sites].empty()) {
            offer_footprints_as_sites();
        }
        const auto merit = [this](const Finding& sites) {
            bool on_ground = false;
            for (const Finding& ground : offered_[Role::elevation]) {
                on_ground = on_ground || ground.extent.meets(sites.extent);
            }
            return std::tuple(sites.imposed, on_ground, sites.rank);
        };
        std::vector<Finding>& offered = offered_[Role::sites];
        std::stable_sort(offered.begin(), offered.end(),
                         [&merit](const Finding& a, const Finding& b) { return merit(a) > merit(b); });
        for (const Finding& finding : offered) {
            if (plan_.has(Role::sites) && are_site_tiles(plan_.chosen[Role::sites].front(), finding)) {
                plan_.chosen[Role::sites].push_back(finding);
                sites_.add(finding.extent);
            } else if (plan_.has(Role::sites)) {
                leave_out(finding, "A job has one set of sites. For these, give --use sites=FILE.");
            } else {
                plan_.chosen[Role::sites] = {finding};
                sites_ = finding.extent;
            }
        }
    }

    void choose_layer(Role role, std::vector<Finding>& offered) {
        const bool by_cell = role == Role::elevation || role == Role::surface;
        const auto merit = [&](const Finding& layer) {
            // Cells of much the same size count as equal, and their files keep their order.
            const long fineness = known(layer.cell) ? -std::lround(4 * std::log2(layer.cell)) : 0;
            const bool has_trees = !layer.imposed && own_words(layer).has({"copernicus"});
            return std::tuple(layer.imposed, by_cell ? 0 : fifths_covered(sites_, layer.extent), layer.rank, fineness,
                              !has_trees);
        };
        std::stable_sort(offered.begin(), offered.end(),
                         [&merit](const Finding& a, const Finding& b) { return merit(a) > merit(b); });
        for (const Finding& layer : offered) {
            const Finding* first = plan_.has(role) ? &plan_.chosen[role].front() : nullptr;
            if (!reaches_sites(layer, sites_)) {
                leave_out(layer, fmt::format("It looks like {}, but does not reach the sites.", role.name));
            } else if (first == nullptr || role == Role::hazard_map ||
                       (share_all(plan_.chosen[role], layer) && first->imposed == layer.imposed &&
                        (layer.rank == first->rank || role == Role::ts1170_5))) {
                plan_.chosen[role].push_back(layer);
            } else {
                leave_out(layer, fmt::format("{} was preferred. For this one, give --use {}=FILE.", first->label(),
                                             role.name));
            }
        }
    }

    std::map<Role, std::vector<Finding>> offered_;
    Box sites_;
    JobPlan plan_;
};

} // namespace

JobPlan plan_job(std::vector<Finding> findings) {
    return JobPlanner(std::move(findings)).plan();
}

} // namespace sitehazard
