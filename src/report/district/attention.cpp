#include "report/district/attention.hpp"

#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "hazards/wind/wind.hpp"
#include "hazards/wind/zone_comparison.hpp"
#include "model/site/flags.hpp"
#include "report/district/cautions.hpp"
#include "report/district/wind_reasons.hpp"
#include "report/style/wording.hpp"
#include "standards/country.hpp"

#include <fmt/core.h>

#include <array>
#include <tuple>

namespace sitehazard {
namespace {

// The ranks of the reasons for an engineer that are not flags. Those that are have theirs in their remedies.
constexpr int low_grade_rank = 1;
constexpr int high_priority_rank = 2;
constexpr int adverse_finding_rank = 3;
constexpr int specific_design_rank = 5;
constexpr int higher_zone_rank = 6;
constexpr int very_soft_soil_rank = 7;

struct Gravity {
    int rank = 0;
    double severity = 0;
    double order = 0;
};

/// A ListedSite while its texts are being put together.
struct SiteConcern {
    std::size_t row = 0;
    Gravity gravity; ///< of its gravest reason
    std::string reasons;
    std::string topics;
};

void add_reason(SiteConcern& concern, Gravity gravity, std::string_view topic, std::string_view words) {
    const bool is_gravest = concern.reasons.empty() || gravity.rank < concern.gravity.rank;
    if (is_gravest) {
        concern.gravity = {gravity.rank, known(gravity.severity) ? gravity.severity : 0,
                           known(gravity.order) ? gravity.order : 0};
    }
    const auto add = [is_gravest](std::string& list, std::string_view item, std::string_view separator) {
        if (is_gravest && !list.empty()) {
            list.insert(0, separator).insert(0, item);
        } else {
            append_item(list, item, separator);
        }
    };
    add(concern.reasons, words, " ");
    if (const std::vector<std::string> topics = flag_codes(concern.topics); std::ranges::count(topics, topic) == 0) {
        add(concern.topics, topic, ";");
    }
}

class AttentionRules {
public:
    explicit AttentionRules(const ResultTable& table) : table_(&table) {
        for (const std::string& name : assessment_columns(table, "_grade")) {
            grades_.push_back({{table, name}, {table, name.substr(0, name.rfind('_')) + "_nbs"}});
        }
        for (const std::string& name : assessment_columns(table, "_finding")) {
            findings_.emplace_back(table, name);
        }
        for (const std::string& name : priority_columns(table)) {
            priorities_.push_back(
                {{{table, name}, {table, name + "_score"}, {table, name + "_order"}, {table, name + "_reasons"}}});
        }
    }

    /// A flag's words, with what lies behind it at this site where the result tells.
    [[nodiscard]] std::string words_of(std::string_view code, std::string words, std::size_t row) const {
        if (const std::string cause = code == "speed_above_table" ? wind_.cause_of_speed(row) : ""; !cause.empty()) {
            words += fmt::format(" {}.", heading_of(cause));
        }
        return words;
    }

    /// Whether a site's zone would be the same with no shielding at all. A result gives no margin for a class.
    /// The speeds are those of the building's own return period, so they alone may understate the rise.
    [[nodiscard]] bool zone_needs_no_shelter(std::size_t row) const {
        return country_at(table_->position(row)) != Country::australia &&
               (zone_.text(row) == wind_zone_legend().swatches.back().name ||
                (unshielded_.number(row) - speed_.number(row) <= margin_.number(row) &&
                 find_wind_zone(unshielded_zone_.text(row)) <= find_wind_zone(zone_.text(row))));
    }

    void add_engineers_reasons(SiteConcern& concern) const {
        add_assessed(concern);
        const std::size_t row = concern.row;
        const double speed = speed_.number(row);
        const bool australian = country_at(table_->position(row)) == Country::australia;
        if ((australian ? class_ : zone_).text(row) == wind_zone_legend().swatches.back().name) {
            add_reason(concern, {specific_design_rank, speed}, "Specific design for wind",
                       fmt::format("It needs specific design, being beyond {}{}.",
                                   australian ? "the wind classes of AS 4055" : "the wind zones of NZS 3604",
                                   because(row, australian)));
        }
        if (change_.text(row) == "higher") {
            const bool is_explained = concern.topics.find("Specific design") != std::string::npos;
            add_reason(concern, {higher_zone_rank, speed}, "Above the existing map",
                       fmt::format("The zone is {}, where the existing map has {}{}.", zone_.text(row),
                                   mapped_.text(row), is_explained ? "" : because(row, false)));
        }
        if (soil_.text(row).starts_with('E')) {
            add_reason(concern, {very_soft_soil_rank, speed}, "Very soft soil", "The soil is very soft: class E.");
        }
    }

private:
    [[nodiscard]] std::string because(std::size_t row, bool australian) const {
        const std::string cause = wind_.cause(row, australian);
        return cause.empty() ? cause : ": " + cause;
    }

    void add_assessed(SiteConcern& concern) const {
        for (const auto& [grade, nbs] : grades_) {
            if (const std::string letter = grade.text(concern.row); letter == "D" || letter == "E") {
                const double percent = nbs.number(concern.row);
                add_reason(concern, {low_grade_rank, -percent}, "Low earthquake grade",
                           known(percent)
                               ? fmt::format("The screen gives grade {}, {:.0f} %NBS.", letter, std::floor(percent))
                               : fmt::format("The screen gives grade {}.", letter));
            }
        }
        for (const ResultColumn& column : findings_) {
            if (const std::string finding = column.text(concern.row);
                finding == "does not meet" || finding == "full assessment") {
                add_reason(concern, {adverse_finding_rank}, "Fails the EN 1998-1 check",
                           fmt::format("The EN 1998-1 check finds: {}.", finding));
            }
        }
        for (const auto& [priority, score, order, reasons] : priorities_) {
            if (priority.text(concern.row) == "high") {
                add_reason(concern, {high_priority_rank, score.number(concern.row), order.number(concern.row)},
                           "High priority", fmt::format("High priority: {}.", reasons.text(concern.row)));
            }
        }
    }

    const ResultTable* table_;
    std::vector<std::pair<ResultColumn, ResultColumn>> grades_;
    std::vector<std::array<ResultColumn, 4>> priorities_;
    std::vector<ResultColumn> findings_;
    ResultColumn speed_{*table_, "vsit_max"};
    WindReasons wind_{*table_};
    ResultColumn zone_{*table_, "wind_zone"};
    ResultColumn unshielded_{*table_, "vsit_unshielded"};
    ResultColumn unshielded_zone_{*table_, "zone_unshielded"};
    ResultColumn margin_{*table_, "zone_margin"};
    ResultColumn class_{*table_, "wind_class"};
    ResultColumn mapped_{*table_, "mapped_zone"};
    ResultColumn change_{*table_, "zone_change"};
    ResultColumn soil_{*table_, "soil_class"};
};

void sort_concerns(std::vector<ListedSite>& list) {
    std::sort(list.begin(), list.end(), [](const ListedSite& a, const ListedSite& b) {
        return std::tuple(a.rank, -a.severity, -a.order, a.row) < std::tuple(b.rank, -b.severity, -b.order, b.row);
    });
}

} // namespace

Attention::Attention(const ResultTable& table) {
    const ResultColumn flags(table, "flags");
    for (std::size_t row = 0; row < table.size; ++row) {
        for (const std::string& code : flag_codes(flags.text(row))) {
            ++flag_counts[code];
        }
    }
    constexpr std::size_t short_list = 20; // which is no burden, whatever its share
    for (const auto& [code, count] : flag_counts) {
        if (count > std::max(table.size / 2, short_list) && remedy_for(code).list == "data") {
            widespread.push_back(code);
        }
    }
    const auto keep_if_concerned = [this](std::vector<ListedSite>& list, const SiteConcern& concern) {
        if (!concern.reasons.empty()) {
            list.push_back({static_cast<std::uint32_t>(concern.row), concern.gravity.rank, concern.gravity.severity,
                            concern.gravity.order, &*words_.insert({concern.reasons, concern.topics}).first});
        }
    };
    engineer.reserve(table.size); // only what is used takes memory, and growing would take thrice that
    data.reserve(table.size);
    const AttentionRules rules(table);
    const ResultColumn status(table, "status");
    const ResultColumn message(table, "message");
    const ResultColumn speed(table, "vsit_max");
    for (std::size_t row = 0; row < table.size; ++row) {
        if (status.text(row) == status_name(Status::failed)) {
            const std::string said = message.text(row);
            keep_if_concerned(
                data,
                {.row = row, .reasons = said.empty() ? "Nothing could be worked out." : said, .topics = "Failed"});
            continue;
        }
        SiteConcern for_engineer{row};
        SiteConcern for_data{row};
        rules.add_engineers_reasons(for_engineer);
        for (const std::string& code : flag_codes(flags.text(row))) {
            const Remedy remedy = remedy_for(code);
            const bool harmless = code == flag::thin_shielding.code && rules.zone_needs_no_shelter(row);
            if (!remedy.list.empty() && !harmless &&
                std::find(widespread.begin(), widespread.end(), code) == widespread.end()) {
                const Caution caution = caution_of(code);
                add_reason(remedy.list == "data" ? for_data : for_engineer, {remedy.rank, speed.number(row)},
                           caution.topic, rules.words_of(code, caution.words, row));
            }
        }
        keep_if_concerned(engineer, for_engineer);
        keep_if_concerned(data, for_data);
    }
    sort_concerns(engineer);
    sort_concerns(data);
}

} // namespace sitehazard
