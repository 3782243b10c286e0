#include "report/site/criteria.hpp"

#include "hazards/catalogue.hpp"
#include "hazards/wind/recalled.hpp"
#include "report/site/table_steps.hpp"
#include "report/style/wording.hpp"

#include <set>

namespace sitehazard {
namespace {

Reading read_criterion(const SiteWorking& working, std::string_view key) {
    const Column* column = find_column(key);
    const Input* input = find_input(key);
    const UsedInput used = input != nullptr ? use_of(working, *input) : UsedInput{};
    const auto [cell, unit] = value_of(working, key);
    Reading reading{.unit = unit};
    if (const double* number = std::get_if<double>(&cell)) {
        reading.text = known(*number) ? fixed_number(*number, decimals_of(key, unit)) : "";
    } else {
        reading.text =
            column == nullptr && input != nullptr && used.chosen ? input->text(used.chosen.value) : to_text(cell);
    }
    if (!reading.text.empty()) {
        reading.source = std::min(working.interim_value(key).source, column != nullptr ? column->source : Source::none);
        reading.source = used.chosen ? used.chosen.source : reading.source;
    }
    if (input != nullptr && used.was_replaced()) {
        reading.replaced =
            input->choices.empty() ? fixed_number(used.displaced, decimals_of(key, unit)) : input->text(used.displaced);
    }
    return reading;
}

} // namespace

UsedInput use_of(const SiteWorking& working, const Input& input) {
    const auto found = std::find_if(working.inputs.begin(), working.inputs.end(),
                                    [&input](const UsedInput& used) { return used.input == &input; });
    return found != working.inputs.end() ? *found : UsedInput{&input};
}

std::vector<Source> Criterion::sources() const {
    std::set<Source> all;
    for (const Reading& reading : readings) {
        if (!reading.text.empty()) {
            all.insert(reading.source);
        }
    }
    return {all.begin(), all.end()};
}

std::pair<Cell, std::string_view> value_of(const SiteWorking& working, std::string_view key) {
    if (const Column* column = find_column(key)) {
        return {column->value(working.result), column->unit};
    }
    if (const Input* input = find_input(key)) {
        return {Cell(), input->unit};
    }
    const InterimValue interim = working.interim_value(key);
    return {interim.value, interim.unit};
}

Criterion criterion_of(const SiteWorking& working, const Clause& clause) {
    Criterion criterion{clause};
    if (clause.revise != nullptr) {
        clause.revise(criterion, working.result);
    }
    if (find_column(fmt::format("{}_ne", clause.key)) != nullptr) {
        for (const std::string_view suffix : direction_suffixes) {
            criterion.readings.push_back(read_criterion(working, fmt::format("{}_{}", clause.key, suffix)));
        }
    } else {
        criterion.readings.push_back(read_criterion(working, clause.key));
    }
    return criterion;
}

std::vector<Criterion> criteria(const SiteWorking& working, std::string_view group) {
    std::vector<Criterion> listed;
    for (const Clause* clause : clauses_of(group, working.result)) {
        if (Criterion criterion = criterion_of(working, *clause);
            !criterion.sources().empty() || clause->shown == Clause::Shown::always) {
            criterion.finding = group == "table" ? table_reason(working, criterion.key) : "";
            listed.push_back(std::move(criterion));
        }
    }
    return listed;
}

std::string_view source_kind(Source source) {
    if (source == Source::none) {
        return "calculated";
    }
    return Sourced{0, source}.is_given() ? "given" : source_name(source);
}

std::string_view shelter_name(Shelter shelter) {
    constexpr std::array<std::string_view, 6> names{"counts", "own", "too_far", "no_height", "too_low", "too_steep"};
    return names.at(static_cast<std::size_t>(shelter));
}

std::string_view shelter_words(Shelter shelter) {
    constexpr std::array<std::string_view, 6> words{"Counts as shielding", "The site's own",      "Too far away",
                                                    "Height unknown",      "Lower than the roof", "Ground too steep"};
    return words.at(static_cast<std::size_t>(shelter));
}

std::string shelter_words(const WindResult& wind) {
    return wind.rests_on_shelter ? fmt::format("Without shielding the speed is in zone {}", wind.zone_unshielded) : "";
}

std::string other_method_words(const WindBand& band) {
    const std::string_view table = band.standard == "AS 4055" && is_as4055_recalled() ? "table, as recalled," : "table";
    return band.other.empty() ? ""
                              : fmt::format("The {} gives {}", band.by_table ? "calculated speed" : table, band.other);
}

std::string margin_words(const WindBand& band) {
    if (band.is_given) {
        return band.is_determined ? "by an engineer's determination" : "as given";
    }
    if (band.by_table) {
        return band.standard == "AS 4055" && is_as4055_recalled() ? "by the standard's table, as recalled"
                                                                  : "by the standard's table";
    }
    if (!known(band.limit)) {
        return "";
    }
    const double gap = std::abs(band.margin);
    return fmt::format("{} m/s {} {} limit of {} m/s", fixed_number(gap, gap < 0.1 ? 2 : 1),
                       band.has_limit || band.margin > 0 ? "below" : "above", band.has_limit ? "its" : "the last",
                       band.limit);
}

std::string position_text(Point position) {
    return !is_finite(position)
               ? ""
               : fmt::format("{:.6f}° {}, {:.6f}° {}", std::abs(position.y), position.y < 0 ? 'S' : 'N',
                             std::abs(position.x), position.x < 0 ? 'W' : 'E');
}

} // namespace sitehazard
