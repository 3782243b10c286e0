#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "report/site/criteria.hpp"
#include "report/statement/content.hpp"
#include "report/style/input_words.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

namespace sitehazard {
namespace {

/// To stand within a sentence: "shielding multiplier from the NE", but "NZS 3604 earthquake zone".
std::string input_words(const std::string& name) {
    const Input* input = find_input(name);
    std::string title = input != nullptr ? input_title(*input) : heading_of(name);
    if (constexpr std::string_view article = "The "; title.starts_with(article)) {
        title.erase(0, article.size());
    }
    return title.size() > 1 && title[1] >= 'a' ? lower(title.substr(0, 1)) + title.substr(1) : title;
}

std::string determined_words(const SiteDetermination& one) {
    std::string text;
    for (const DeterminedValue& value : one.values) {
        std::string remark = value.unused.empty() ? "" : " (" + value.unused + ")";
        if (remark.empty() && !value.replaced.empty()) {
            remark = value.replaced == value.value ? ", as before"
                                                   : ", in place of " + with_input_unit(value.name, value.replaced);
        }
        append_item(
            text,
            fmt::format("the {} to {}{}", input_words(value.name), with_input_unit(value.name, value.value), remark),
            "; ");
    }
    return text.empty() ? one.record->gives : text;
}

std::string standing_words(const SiteDetermination& one) {
    const Determination& record = *one.record;
    switch (one.standing) {
    case Standing::applies:
        return record.expires.empty() ? "It sets" : fmt::format("Until {} it sets", date_text(record.expires));
    case Standing::superseded:
        return "A later one replaces it. It set";
    case Standing::expired:
        return fmt::format("It expired on {}, and is not used. It set", date_text(record.expires));
    case Standing::pending:
        return "It is not yet in force, and is not used. It will set";
    case Standing::elsewhere:
        break;
    }
    return "It covers another part of the parcel, and is not used. There it sets";
}

/// The values that were typed in, and so not read from a map. Eight that are alike in every direction stand once.
std::string given_words(const SiteWorking& working, const SitesJob& sites) {
    const auto is_stated = [&sites](const UsedInput& used) {
        // A hazard map hands its category on as a column would.
        const auto feeds = [&used](const auto& column) {
            return column.first == used.input || column.first == used.input->general;
        };
        if (used.chosen.source == Source::column && std::ranges::none_of(sites.columns, feeds)) {
            return false;
        }
        return used.chosen && used.chosen.is_given() && used.chosen.source != Source::determination &&
               *used.input != input::height && *used.input != input::importance_level;
    };
    std::string text;
    for (const UsedInput& used : working.inputs) {
        if (!is_stated(used)) {
            continue;
        }
        const Input* input = used.input;
        const Input* general = input->general;
        if (general != nullptr && std::all_of(general->directions.begin(), general->directions.end(), [&](auto* one) {
                const UsedInput other = use_of(working, *one);
                return is_stated(other) && other.chosen.value == used.chosen.value;
            })) {
            if (input != general->directions.front()) {
                continue;
            }
            input = general;
        }
        append_item(text, input_words(input->name) + " " + with_input_unit(input->name, input->text(used.chosen.value)),
                    "; ");
    }
    return text;
}

std::string building_words(const SiteReport& report, const Job& job) {
    constexpr std::array places{"at the largest building, or at the centre of a vacant parcel",
                                "at the centre of the parcel", "at the windiest point of the parcel"};
    const SiteResult& result = report.working.result;
    return fmt::format(
        "Worked out for a roof height of {}\u00a0m and importance level {}{}, {}. Another height or position "
        "may give other values.",
        short_number(std::round(result.height * 10) / 10), short_number(result.importance_level),
        result.importance_level == 2 ? " (as for a house)" : "",
        report.working.parcel.empty() ? "at the point shown" : places.at(static_cast<std::size_t>(job.sites.position)));
}

std::string method_words(const SiteWorking& working, const Standards& standards) {
    const auto& wind = working.of<WindWorking>();
    std::string text = fmt::format("Wind speeds follow {}", edition_name(wind.edition));
    text += wind.hills == HillReading::every_section ? ", counting every section through a hill" : "";
    if (known(standards.min_hill_height)) {
        text += fmt::format(", with hills from {}\u00a0m high", short_number(standards.min_hill_height));
    }
    text += standards.coastal_interpolation ? ", interpolated inland from the coast" : "";
    text += fmt::format(". The {} comes from {}.", lower(wind.band.legend->title),
                        working.result.of<SiteDeterminations>().has_final_zone ? "the determination"
                        : wind.band.by_table ? fmt::format("the table of {}", wind.band.standard)
                                             : "the calculated speed");
    if (wind.band.by_table && wind.band.standard == "AS 4055") {
        text += " The distances by which that table's steps are read are recalled.";
    }
    if (const std::string_view standard = working.result.of<QuakeResult>().standard; !standard.empty()) {
        text += fmt::format(" Earthquake values follow {}.", standard);
    }
    return text;
}

} // namespace

std::vector<StatedItem> stated_determinations(const SiteResult& result) {
    const auto& determined = result.of<SiteDeterminations>();
    std::vector<StatedItem> items;
    for (const SiteDetermination& one : determined.all) {
        const Determination& record = *one.record;
        items.push_back({{fmt::format("{}, by {}, {}.", record.reference, record.author, date_text(record.date)),
                          fmt::format("{} {}. {}", standing_words(one), determined_words(one), record.note)},
                         one.standing == Standing::applies});
    }
    if (!determined.without.empty()) {
        std::string without = determined.without;
        std::replace(without.begin(), without.end(), '_', ' ');
        items.push_back({{"", without}});
    }
    return items;
}

std::vector<StatedItem> stated_basis(const SiteReport& report, const StatementSetting& setting) {
    std::vector<StatedItem> items;
    if (report.working.result.flags.status() != Status::failed) {
        items.push_back({{"Building.", building_words(report, *setting.job)}});
        items.push_back(
            {{"Method.", method_words(report.working, setting.job->standards) + " " + report.run.tables.sentence()}});
    }
    if (const std::string given = given_words(report.working, setting.job->sites); !given.empty()) {
        items.push_back({{"Given, not mapped.", heading_of(given.substr(0, 1)) + given.substr(1) + "."}});
    }
    items.push_back(
        {{"Record.", setting.cited_run.empty()
                         ? "Worked out for this statement alone, and not taken from a dated district result."
                         : fmt::format("The settings and data are those of the district result of {}, run {}.",
                                       date_text(setting.cited_date), setting.cited_run)}});
    return items;
}

std::string stated_credits(const RunFacts& run) {
    std::vector<std::string> credits;
    for (const LayerFacts& layer : run.layers) {
        if (!layer.credit.empty() && std::find(credits.begin(), credits.end(), layer.credit) == credits.end()) {
            credits.push_back(layer.credit);
        }
    }
    return join(credits, "; ");
}

} // namespace sitehazard
