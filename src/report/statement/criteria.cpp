#include "report/site/criteria.hpp"

#include "base/number.hpp"
#include "base/table.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "report/statement/content.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <map>

namespace sitehazard {
namespace {

/// Those that say something, each with its full stop.
std::string sentences(std::initializer_list<std::string> parts) {
    std::string text;
    for (const std::string& part : parts) {
        if (!part.empty()) {
            append_item(text, part.ends_with('.') ? part : part + ".", " ");
        }
    }
    return text;
}

std::string speed_words(double speed, int decimals) {
    return fmt::format("{:.{}f}\u00a0m/s ({:.0f}\u00a0km/h)", speed, decimals, 3.6 * speed);
}

StatedCriterion stated_wind_band(const SiteWorking& working) {
    const WindBand& band = working.of<WindWorking>().band;
    StatedCriterion stated{band.legend->title, std::string(band.standard), std::string(band.name)};
    if (band.name.empty()) {
        return stated;
    }
    stated.colour = band.legend->colour_of(band.name);
    const auto own =
        std::find_if(band.bands.begin(), band.bands.end(), [&](const SpeedBand& one) { return one.name == band.name; });
    std::string meaning;
    if (own != band.bands.end()) {
        meaning = std::isfinite(own->limit)
                      ? "A house here must stand gusts of up to " + speed_words(own->limit, 0)
                      : fmt::format("Windier than {} covers: an engineer must design for the wind", band.standard);
    }
    const auto& determined = working.result.of<SiteDeterminations>();
    const bool differs = !band.other.empty() && band.other != band.name;
    stated.meaning = sentences(
        {meaning, determined.has_final_zone ? "Set by an engineer's determination"
                  : differs                 ? fmt::format("By the {} it would be {}",
                                          band.by_table ? "calculated speed" : "standard's simpler table", band.other)
                                            : ""});
    return stated;
}

StatedCriterion stated_wind_speed(const SiteWorking& working) {
    constexpr std::array<std::string_view, direction_count> winds{"north", "north-east", "east", "south-east",
                                                                  "south", "south-west", "west", "north-west"};
    const auto& wind = working.result.of<WindResult>();
    StatedCriterion stated{"Design wind speed", "AS/NZS 1170.2"};
    if (!known(wind.v_des) || !known(wind.vsit_max)) {
        return stated;
    }
    stated.value = speed_words(wind.v_des, 1);
    const std::size_t worst = std::find(direction_suffixes.begin(), direction_suffixes.end(), lower(wind.vsit_dir)) -
                              direction_suffixes.begin();
    const double raised = std::round(100 * (wind.mt.at(worst) - 1));
    stated.meaning =
        sentences({fmt::format("The gust with a 1 in {} chance in any year", short_number(wind.return_period)),
                   fmt::format("The strongest is from the {}{}", winds.at(worst),
                               raised >= 1 ? fmt::format(", and the lie of the land adds {}\u00a0%", raised) : ""),
                   working.result.of<SiteDeterminations>().has_final_zone
                       ? "It is calculated, and does not follow the determined zone"
                       : ""});
    return stated;
}

StatedCriterion stated_earthquake(const QuakeResult& quake) {
    const std::string factor =
        fmt::format("{} is {}", quake.standard.starts_with("EN") ? "ground acceleration" : "hazard factor Z",
                    short_number(std::round(quake.hazard_factor * 1000) / 1000));
    if (!known(quake.hazard_factor)) {
        return {"Earthquake hazard", std::string(quake.standard)};
    }
    if (!quake.eq_zone.empty()) {
        return {"Earthquake zone", "NZS 3604", fmt::format("Zone {}", quake.eq_zone),
                sentences({"Zone 1 has the least shaking and zone 4 the most", "The " + factor})};
    }
    const std::string category = fmt::format("The design category is {}, as a guide", quake.design_category);
    return {
        "Earthquake hazard", std::string(quake.standard), heading_of(factor),
        sentences({"It measures how strongly the ground may shake", quake.design_category.empty() ? "" : category})};
}

StatedCriterion stated_soil(const SiteWorking& working) {
    const auto& quake = working.result.of<QuakeResult>();
    StatedCriterion stated{"Soil class", std::string(quake.standard.substr(0, quake.standard.find(':')))};
    if (quake.soil_class.empty()) {
        return stated;
    }
    stated.value = fmt::format("Class {}", quake.soil_class);
    // The ground types of EN 1998 have the same letters, and other meanings.
    if (const int code = soil_legend().code_of(quake.soil_class); code > 0 && !quake.standard.starts_with("EN")) {
        const Swatch& swatch = soil_legend().swatches[code - 1];
        stated.value += swatch.label.substr(swatch.name.size());
        stated.colour = swatch.colour;
    }
    const Sourced soil = use_of(working, input::soil_class).chosen;
    stated.meaning =
        sentences({"It sets how much the ground magnifies an earthquake",
                   soil.is_given() && soil.source != Source::defaults ? "" : "No test of the ground stands behind it"});
    return stated;
}

/// Empty for one that explains itself.
std::string purpose_of(std::string_view column) {
    static const auto purposes = [] {
        std::map<std::string, std::string, std::less<>> all;
        for (const TableRow& row : built_in_table("report/criteria.csv")) {
            all[row.text("column")] = row.text("words");
        }
        return all;
    }();
    const auto found = purposes.find(column);
    return found != purposes.end() ? found->second : "";
}

StatedCriterion stated_chapter(const SiteWorking& working, const Chapter& chapter) {
    const Caption& headline = chapter.headline;
    const bool names_standard = std::any_of(chapter.standard.begin(), chapter.standard.end(), is_digit);
    StatedCriterion stated{std::string(headline.title), std::string(names_standard ? chapter.standard : "")};
    const Reading reading = criterion_of(working, {headline.column}).readings.front();
    const std::string remark = chapter.remark != nullptr ? chapter.remark(working.result) : "";
    const double number = plain_number(reading.text);
    if (const int code = headline.legend != nullptr ? headline.legend->code_of(reading.text) : 0; code > 0) {
        const Swatch& swatch = headline.legend->swatches[code - 1];
        stated.value = swatch.label + (reading.source == Source::assumed ? " (assumed)" : "");
        stated.colour = swatch.colour;
    } else if (reading.unit == "m/m" && !remark.empty()) { // nobody but an engineer reads a slope as a ratio
        stated.value = remark;
        return stated;
    } else if (number == 0 && reading.unit == "kPa") {
        stated.value = "None";
        stated.meaning = sentences({remark});
        return stated;
    } else if (!reading.text.empty()) {
        stated.value =
            reading.unit.empty() ? heading_of(reading.text) : fmt::format("{}\u00a0{}", reading.text, reading.unit);
    }
    stated.meaning = sentences({purpose_of(headline.column), remark});
    return stated;
}

} // namespace

std::vector<StatedCriterion> stated_criteria(const SiteWorking& working) {
    if (working.result.flags.status() == Status::failed) {
        return {};
    }
    std::vector<StatedCriterion> all{stated_wind_band(working), stated_wind_speed(working),
                                     stated_earthquake(working.result.of<QuakeResult>()), stated_soil(working)};
    for (const Hazard* hazard : hazards()) {
        if (const std::optional<Chapter>& chapter = hazard->chapter; chapter && chapter->is_for(working.result)) {
            all.push_back(stated_chapter(working, *chapter));
        }
    }
    return all;
}

std::vector<StatedItem> stated_hazard_maps(const SiteReport& report) {
    std::vector<StatedItem> items;
    std::vector<std::string> clear;
    for (const MappedHazard& found : report.hazard_maps) {
        if (found.is_known && !found.is_mapped) {
            clear.push_back(found.title);
        } else {
            items.push_back({{found.title + ":", sentences({found.is_known ? found.words() : "Not known"})}, true});
        }
    }
    if (!clear.empty()) {
        items.push_back({{"Not mapped here:", sentences({join(clear, "; "), "That does not rule a hazard out"})}});
    }
    return items;
}

} // namespace sitehazard
