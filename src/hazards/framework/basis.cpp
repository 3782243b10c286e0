#include "hazards/framework/basis.hpp"

#include "base/error.hpp"
#include "hazards/framework/site_criteria.hpp"

namespace sitehazard {
namespace {
Hazard basis{"site"};
} // namespace

namespace input {
const Input& height =
    basis.input({.name = "height",
                 .meaning = "Average roof height z; or `building`, for that of the site's own footprint",
                 .unit = "m",
                 .range = {0.5, 200},
                 .built_in = 8,
                 .word = "building"});
const Input& importance_level = basis.input(
    {.name = "importance_level", .meaning = "Importance level", .range = {1, 4}, .built_in = 2, .whole = true});
const Input& life_hazard = basis.input({.name = "life_hazard",
                                        .meaning = "Hazard to life. With public_impact it gives the importance level",
                                        .choices = {"low", "moderate", "substantial", "extreme", "A", "B", "C", "D"}});
const Input& public_impact =
    basis.input({.name = "public_impact",
                 .meaning = "Impact of a failure on the public",
                 .choices = {"low", "moderate", "substantial", "extreme", "I", "II", "III", "IV"}});
const Input& design_life = basis.input({"design_life", "Design working life", "years", {0.01, 1000}, 50});
const Input& elevation = basis.input({"elevation", "Ground level above the sea", "m", {-500, 9000}});
} // namespace input

namespace flag {
const Flag& no_position = basis.flag({.code = "no_position",
                                      .effect = Effect::failure,
                                      .words = "The site has no usable position.",
                                      .remedy = {"Mend the site's coordinates or geometry.", "data", 1},
                                      .order = 10});
const Flag& invalid_input = basis.flag({.code = "invalid_input",
                                        .effect = Effect::failure,
                                        .words = "One of the site's inputs is invalid.",
                                        .remedy = {"Mend the value in the site list.", "data", 1},
                                        .order = 20});
const Flag& no_elevation = basis.flag({.code = "no_elevation",
                                       .effect = Effect::wind,
                                       .words = "There is no elevation at the site, so M_t and the speeds are empty.",
                                       .remedy = {"Add elevation that covers the site, or give mt.", "data", 2},
                                       .order = 40,
                                       .bit = 17,
                                       .rests_on = Scope::topography});
const Flag& special_study =
    basis.flag({.code = "special_study",
                .effect = Effect::both,
                .words = "This importance level and life call for a special study, so there are no ultimate values.",
                .remedy = {"Commission a site-specific hazard study.", "engineer", 4},
                .order = 130,
                .bit = 22});
const Flag& height_assumed =
    basis.flag({.code = "height_assumed",
                .effect = Effect::wind,
                .words = "The site has no building of known height; the default height was used.",
                .remedy = {"Give the building's height.", "data", 4},
                .order = 140,
                .bit = 21});
const Flag& long_life = basis.flag(
    {.code = "long_life",
     .words = "The Australian return periods are for 50 years; the longer ones of AS/NZS 1170.0 Table 3.3 were used.",
     .order = 270,
     .bit = 11});
const Flag& geometry_repaired = basis.flag({.code = "geometry_repaired",
                                            .words = "The polygon is invalid and was repaired to find the position.",
                                            .remedy = {"Mend the polygon.", "data", 13},
                                            .order = 280});
const Flag& join_ambiguous = basis.flag(
    {.code = "join_ambiguous",
     .words =
         "The rows of a join that fit this site disagree, are damaged or cannot be ranked; a column in doubt is empty.",
     .remedy = {"Remove the conflicting rows from the joined table.", "data", 9},
     .order = 290});
const Flag& assessment_incomplete =
    basis.flag({.code = "assessment_incomplete",
                .words = "An assessment lacks an input or was given a bad one: see its message column.",
                .remedy = {"Supply the assessment's missing input.", "data", 9},
                .order = 300});
} // namespace flag

namespace {

/// The importance level as given, or from the hazard and impact if those have the better source. Where the sources are
/// equal it is the higher.
int settle_importance_level(Ledger& ledger) {
    constexpr std::size_t grades = 4; // each has two names
    Sourced level = ledger.given(input::importance_level);
    const Sourced hazard = ledger.given(input::life_hazard);
    const Sourced impact = ledger.given(input::public_impact);
    if (const Source source = std::min(hazard.source, impact.source); source <= level.source) {
        if (!hazard || !impact) {
            throw ValueError(
                "life_hazard and public_impact give the importance level together. Give both, or neither.");
        }
        const double from_matrix = importance_level(hazard.choice() % grades, impact.choice() % grades);
        level = {source < level.source ? from_matrix : std::max(from_matrix, level.value), source};
        ledger.record(input::life_hazard, hazard);
        ledger.record(input::public_impact, impact);
    }
    ledger.record(input::importance_level, level);
    return static_cast<int>(level.value);
}

void locate_basis(SiteCriteria& site, SurveyBrief& /*brief*/) {
    if (const double tallest = input::height.range.max; site.height.value > tallest) {
        throw ValueError("its building is {} m high, and the standard stops at {} m. Give the site a height.",
                         site.height.value, tallest);
    }
    site.z = site.height.value;
    site.ledger.record(input::height, site.height);
    site.flags.raise(flag::height_assumed, site.height.source == Source::assumed);
    site.country = country_at(site.position);
    site.importance_level = settle_importance_level(site.ledger);
}

void work_basis(SiteCriteria& site, const SiteSurvey& survey) {
    site.elevation = site.ledger.settle(input::elevation, sourced(survey.elevation, Source::layer)).value;
    site.result.position = site.position;
    site.result.elevation = site.elevation;
    site.result.elevation_cell = survey.elevation_cell;
    site.result.height = site.z;
    site.result.importance_level = site.importance_level;
    site.note({"serviceability_return_period", site.usual_return_periods().serviceability, "years", Source::built_in});
}

void declare_site_columns() {
    using R = SiteResult;
    ColumnsOf<R> columns = basis.columns_of<R>();
    const auto status = [](ColumnsOf<R> of, const char* name, Effect hazard, const char* meaning) {
        return of.any({name}, "", meaning, [hazard](const R& r) { return status_name(r.flags.status(hazard)); })
            .watch();
    };
    columns.text("site_id", &R::id, "The site's id, as text");
    status(columns, "status", Effect::both, "ok, partial or failed: the worse of the next two").headline();
    status({basis.columns, "wind"}, "wind_status", Effect::wind,
           "partial if missing data left a wind result empty or assumed");
    status({basis.columns, "earthquake"}, "quake_status", Effect::quake, "The same for the earthquake results");
    columns.text("flags", &R::codes, "Flag codes, joined by semicolons");
    columns.text("message", &R::message, "The flags in words");
    columns.any({"longitude", FieldType::degrees}, "degrees", "Of the position assessed, WGS 84",
                [](const R& r) { return r.position.x; });
    columns.any({"latitude", FieldType::degrees}, "degrees", "Of the position assessed, WGS 84",
                [](const R& r) { return r.position.y; });
    columns.number("elevation", &R::elevation, "m", "Ground level at the position");
    columns.number("elevation_cell", &R::elevation_cell, "m",
                   "Cell size of the elevation model there, before any averaging");
    columns.number("height", &R::height, "m", "Average roof height z");
    columns.any({"importance_level", FieldType::integer}, "", "Importance level", [](const R& r) {
        return known(r.importance_level) ? Cell(static_cast<std::int64_t>(r.importance_level)) : Cell();
    });
}

} // namespace

ReturnPeriods SiteCriteria::return_periods_in(Country of) {
    const ReturnPeriods periods = return_periods(of, importance_level, ledger.settle(input::design_life).value);
    flags.raise(flag::long_life, periods.beyond_code);
    return periods;
}

ReturnPeriods SiteCriteria::usual_return_periods() const {
    if (working == nullptr || country == Country::none) {
        return {};
    }
    return return_periods(country, importance_level, ledger.given(input::design_life).value);
}

const Legend& status_legend() {
    static const Legend legend{"status",
                               "Status",
                               {{"ok", "ok", from_rgb(0xa6d4f2)},
                                {"partial", "partial", from_rgb(0xe69f00)},
                                {"failed", "failed", from_rgb(0x7a1648)}}};
    return legend;
}

const Hazard& declare_basis() {
    constexpr auto always = Clause::Shown::always;
    declare_site_columns();
    basis.clauses = {{"basis",
                      {{"importance_level", "Importance level", "", "", "AS/NZS 1170.0; NCC", "", always},
                       {"life_hazard", "Hazard to life", "", "", "NCC guide", "1 source"},
                       {"public_impact", "Impact on the public", "", "", "NCC guide", "1 source"},
                       {"design_life", "Design working life", "", "", "AS/NZS 1170.0"},
                       {"height", "Average roof height", "z", "", "AS/NZS 1170.2: 4.2", "", always},
                       {"orientation", "Bearing of the front", "", "", "AS/NZS 1170.2: 2.3"},
                       {"elevation", "Ground level", "E", "", "AS/NZS 1170.2: 4.4", "", always}}}};
    basis.locate = locate_basis;
    basis.work = work_basis;
    return basis;
}

const Hazard& declare_provenance() {
    static Hazard provenance{"provenance"};
    provenance.columns_of<SiteResult>()
        .text("sources", &SiteResult::sources, "Where each input came from")
        .text("overridden", &SiteResult::overridden, "Each value that replaced another, beside the one it replaced")
        .text("doubts", &SiteResult::doubts, "For each flag, the results that would differ on the doubt's other side");
    provenance.clauses = {
        {"periods", {{"serviceability_return_period", "Serviceability", "", "", "AS/NZS 1170.0 Table 3.3"}}}};
    provenance.themes = {{"elevation", "Ground level"}};
    provenance.panel = {{"height", "Roof height"}};
    provenance.styles = {&status_legend()};
    return provenance;
}

} // namespace sitehazard
