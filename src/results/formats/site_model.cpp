#include "results/formats/site_model.hpp"

#include "base/text.hpp"
#include "base/value.hpp"
#include "standards/earthquake/basin_depths.hpp"

#include <algorithm>
#include <cmath>

// As read by _smparse() in the OpenQuake engine's commonlib/readinput.py, which rounds coordinates to five decimals and
// refuses any that repeat. The columns' types are site_param_dt, in hazardlib/site.py.

namespace sitehazard {
namespace {

constexpr double steps_in_degree = 1e5;

struct ModelSite {
    std::pair<long long, long long> place; ///< longitude and latitude, in steps
    double vs30 = no_value;
    std::string id;
};

double number_in_cell(const Cell& cell) {
    const auto* real = std::get_if<double>(&cell);
    return real != nullptr ? *real : no_value;
}

/// OpenQuake keeps eight ASCII characters of a custom_site_id, and no two may be alike.
bool ids_suit_openquake(const std::vector<ModelSite>& sites) {
    std::set<std::string_view> seen;
    return std::ranges::all_of(sites, [&seen](const ModelSite& site) {
        const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
        return !site.id.empty() && site.id.size() <= 8 && std::ranges::all_of(site.id, is_plain) &&
               seen.insert(site.id).second;
    });
}

class SiteModel {
public:
    void add(std::string_view cells) {
        ByteReader bytes(cells);
        ModelSite site{.id = to_text(get_cell(bytes))};
        const double longitude = number_in_cell(get_cell(bytes));
        const double latitude = number_in_cell(get_cell(bytes));
        site.vs30 = number_in_cell(get_cell(bytes));
        const std::string soil = to_text(get_cell(bytes));
        const bool by_class = !known(site.vs30) && !soil.empty() && soil.front() >= 'A' && soil.front() <= 'E';
        if (by_class) {
            site.vs30 = soft_vs30_of(static_cast<SoilClass>(soil.front() - 'A'));
        }
        if (!known(longitude + latitude + site.vs30)) {
            ++left_out_;
            return;
        }
        by_class_ += by_class ? 1 : 0;
        site.place = {std::llround(longitude * steps_in_degree), std::llround(latitude * steps_in_degree)};
        const auto [entry, is_new] = places_.emplace(site.place, sites_.size());
        if (is_new) {
            sites_.push_back(std::move(site));
            return;
        }
        ++merged_;
        if (site.vs30 < sites_[entry->second].vs30) {
            sites_[entry->second] = std::move(site);
        }
    }

    [[nodiscard]] std::string csv(Notices& notices) const {
        if (sites_.empty()) {
            throw JobError("no site has both a position and a soil, so there is no site model. Write an ordinary "
                           "result, whose messages say why.");
        }
        const bool has_ids = ids_suit_openquake(sites_);
        std::string text = fmt::format("lon,lat,vs30,z1pt0,z2pt5,vs30measured{}\n", has_ids ? ",custom_site_id" : "");
        for (const ModelSite& site : sites_) {
            // Nothing that the program reads says that a Vs30 was measured.
            text += fmt::format("{:.5f},{:.5f},{:.1f},{:.3f},{:.4f},0{}\n",
                                static_cast<double>(site.place.first) / steps_in_degree,
                                static_cast<double>(site.place.second) / steps_in_degree, site.vs30,
                                depth_to_1_km_s(site.vs30), depth_to_2_5_km_s(site.vs30), has_ids ? "," + site.id : "");
        }
        const auto tell = [&notices](bool applies, const char* code, const std::string& words) {
            if (applies) {
                notices.add(code, words);
            }
        };
        tell(true, "site_model",
             fmt::format("The site model has {} sites. Its basin depths are estimated from Vs30, and no Vs30 is marked "
                         "as measured.",
                         sites_.size()));
        tell(merged_ > 0, "site_model_merged",
             fmt::format("Sites that share another's coordinates to five decimals: {}. Each place is written once, "
                         "with its lowest Vs30.",
                         merged_));
        tell(by_class_ > 0, "site_model_by_class",
             fmt::format("Sites with a soil class and no Vs30: {}. Each takes the soft end of its class. Give vs30, or "
                         "a layer of it.",
                         by_class_));
        tell(left_out_ > 0, "site_model_left_out",
             fmt::format("Sites left out of the site model, for want of a position or a soil: {}.", left_out_));
        tell(!has_ids, "site_model_ids",
             "The site model has no custom_site_id, since OpenQuake takes only distinct ids of up to eight plain "
             "characters. Join its results by position.");
        return text;
    }

private:
    std::vector<ModelSite> sites_;
    std::map<std::pair<long long, long long>, std::size_t> places_;
    std::size_t merged_ = 0;
    std::size_t by_class_ = 0;
    std::size_t left_out_ = 0;
};

} // namespace

std::vector<std::string> site_model_sources() {
    return {"site_id", "longitude", "latitude", "vs30", "soil_class"};
}

std::string site_model_csv(const TableRows& table, Notices& notices) {
    SiteModel model;
    table.for_each([&model](const StoredRow& row) { model.add(row.cells); });
    return model.csv(notices);
}

} // namespace sitehazard
