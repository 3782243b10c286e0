#include "hazards/catalogue.hpp"

#include "hazards/climate/climate.hpp"
#include "hazards/coast/coast.hpp"
#include "hazards/determination/determination.hpp"
#include "hazards/earthquake/earthquake.hpp"
#include "hazards/faults/faults.hpp"
#include "hazards/ground/ground.hpp"
#include "hazards/snow/snow.hpp"
#include "hazards/wind/final_zone.hpp"
#include "hazards/wind/table.hpp"
#include "hazards/wind/wind.hpp"

namespace sitehazard {

const std::vector<const Hazard*>& hazards() {
    static const std::vector<const Hazard*> all{
        &declare_basis(),         //
        &declare_wind(),          //
        &declare_wind_table(),    //
        &declare_final_zone(),    //
        &declare_earthquake(),    //
        &declare_snow(),          //
        &declare_coast(),         //
        &declare_exposure(),      //
        &declare_corrosivity(),   //
        &declare_climate(),       //
        &declare_faults(),        //
        &declare_slope(),         //
        &declare_liquefaction(),  //
        &declare_determination(), //
        &declare_provenance(),
    };
    return all;
}

namespace {

/// One kind of declaration, from every hazard.
template <typename List>
auto gather(List Hazard::*list) {
    std::vector<const typename List::value_type*> all;
    for (const Hazard* hazard : hazards()) {
        for (const auto& one : hazard->*list) {
            all.push_back(&one);
        }
    }
    return all;
}

template <typename Declared, typename Name>
const Declared* find_named(const std::vector<const Declared*>& all, Name Declared::*member, std::string_view name) {
    const auto found = std::find_if(all.begin(), all.end(), [&](const Declared* one) { return one->*member == name; });
    return found != all.end() ? *found : nullptr;
}

} // namespace

const std::vector<const Input*>& all_inputs() {
    static const std::vector<const Input*> inputs = [] {
        std::vector<const Input*> all = gather(&Hazard::inputs);
        std::stable_partition(all.begin(), all.end(), [](const Input* input) {
            return input->general == nullptr && input->directions.empty();
        });
        return all;
    }();
    return inputs;
}

std::vector<std::string> input_names() {
    std::vector<std::string> names;
    for (const Input* input : all_inputs()) {
        names.push_back(input->name);
    }
    return names;
}

const Input* find_input(std::string_view name) {
    return find_named(all_inputs(), &Input::name, name);
}

const std::vector<const Flag*>& all_flags() {
    static const std::vector<const Flag*> flags = [] {
        std::vector<const Flag*> all = gather(&Hazard::flags);
        std::sort(all.begin(), all.end(), [](const Flag* a, const Flag* b) { return a->precedes(*b); });
        return all;
    }();
    return flags;
}

const Flag* find_flag(std::string_view code) {
    return find_named(all_flags(), &Flag::code, code);
}

Remedy remedy_for(std::string_view code) {
    const Flag* flag = find_flag(code);
    return flag != nullptr ? flag->remedy : Remedy{};
}

const std::vector<Column>& result_columns() {
    static const std::vector<Column> columns = [] {
        std::vector<Column> all;
        for (const Hazard* hazard : hazards()) {
            all.insert(all.end(), hazard->columns.begin(), hazard->columns.end());
        }
        return all;
    }();
    return columns;
}

const Column* find_column(std::string_view name) {
    const std::vector<Column>& all = result_columns();
    const auto found = std::find_if(all.begin(), all.end(), [name](const Column& c) { return c.field.name == name; });
    return found != all.end() ? &*found : nullptr;
}

std::vector<const Clause*> clauses_of(std::string_view group, const SiteResult& result) {
    std::vector<const Clause*> clauses;
    for (const ClauseGroup* own : gather(&Hazard::clauses)) {
        if (own->name == group && (own->applies == nullptr || own->applies(result))) {
            for (const Clause& clause : own->clauses) {
                clauses.push_back(&clause);
            }
        }
    }
    return clauses;
}

std::vector<const ClauseGroup*> clause_groups() {
    return gather(&Hazard::clauses);
}

std::vector<const Caption*> all_themes() {
    return gather(&Hazard::themes);
}

std::vector<const Caption*> panel_captions() {
    return gather(&Hazard::panel);
}

std::vector<const Legend*> result_legends() {
    std::vector<const Legend*> all;
    for (const Hazard* hazard : hazards()) {
        all.insert(all.end(), hazard->styles.begin(), hazard->styles.end());
    }
    return all;
}

SurveyBrief locate_site(SiteCriteria& site) {
    SurveyBrief brief;
    for (const Hazard* hazard : hazards()) {
        if (hazard->locate != nullptr) {
            hazard->locate(site, brief);
        }
    }
    return brief;
}

SiteResult work_criteria(SiteCriteria& site, const SiteSurvey& survey) {
    for (const Hazard* hazard : hazards()) {
        if (hazard->work != nullptr) {
            hazard->work(site, survey);
        }
    }
    SiteResult result = std::move(site.result);
    result.flags = std::move(site.flags);
    result.input_use = site.ledger.input_use();
    if (!site.scope.has(Scope::criteria | Scope::advice)) { // the work that was left out might have used them
        result.input_use.given.reset();
    }
    if (site.scope.has(Scope::table)) {
        result.sources = site.ledger.sources(all_inputs());
        result.overridden = site.ledger.overridden(all_inputs());
    }
    if (site.working != nullptr) {
        for (const Input* input : all_inputs()) {
            if (const UsedInput used = site.ledger.use_of(*input); used.chosen) {
                site.working->inputs.push_back(used);
            }
        }
    }
    return result;
}

} // namespace sitehazard
