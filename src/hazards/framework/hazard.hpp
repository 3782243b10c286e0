#pragma once

#include "hazards/framework/standards.hpp"
#include "model/run/summary.hpp"
#include "model/site/columns.hpp"
#include "model/site/survey.hpp"
#include "model/style/palette.hpp"

#include <deque>

namespace sitehazard {

struct SiteCriteria;

/// What is said of a layer, whatever it holds.
struct LayerSpec {
    std::string name;  ///< [layers.NAME]
    int order = 1000;  ///< its place in a record or a report; equals go by their names
    std::string holds; ///< in a few words, for the reference

    /// What `init` needs in order to write its table. It knows a MappedLayer by these alone.
    struct Clues {
        int place = 0;         ///< among the tables of a job. With none, `init` leaves the layer to the user
        std::string if_absent; ///< the cost of going without, for a layer that every district wants
        double margin = 700;   ///< m from the sites within which it can bear on them
        std::vector<std::string_view> columns; ///< as name_key() gives them, the likeliest first
        std::vector<std::string_view> words;   ///< in the name of a raster
    } clues;

    Scope serves;         ///< it is opened for any of this work. With none it always is
    std::string gap_cost; ///< what happens to the sites that it does not reach, if `check` is to look for them

    /// What a job loses by having no such layer.
    struct Absence {
        const Flag* flag = nullptr; ///< a run says `notice` if any site has this flag, or without one in any case
        std::string notice;
        std::vector<const Input*> instead; ///< `check` says `cost` unless one of these is given
        std::string cost;
    } absence;
};

/// A layer of polygons or rasters that gives each place one number. Of several, a site takes the greatest.
struct MappedLayer {
    /// Turns a column's value or a raster's cell into that number, or no_value. It may throw ValueError.
    using Read = std::function<double(const Cell&, const Standards&)>;

    LayerSpec spec;
    std::vector<std::string> usual_fields;
    Read read_field;
    Read read_cell;            ///< unset if it must be polygons
    bool whole_parcel = false; ///< whether all the ground under a parcel counts, or only the position assessed
    bool has_classes = false;  ///< whether the job may name the layer's own codes, as classes = { code = value }
    std::string constant_key;  ///< the key that gives all its polygons one value, if there is one
    /// Refuses a file or column whose name shows it to hold something else, with a ValueError.
    void (*check_name)(std::string_view, const Standards&) = nullptr;
};

/// One raster of `map`. Its file, style, picture and the work that it needs all come from this.
struct MapLayer {
    std::string name;
    std::string title;
    std::string unit;
    CellKind kind = CellKind::quantity;
    int bands = 1;
    Scope needs;
    const Legend* legend = nullptr; ///< its classes, or for a quantity the colours of its scale
    bool pictured = false;
    bool on_request = false; ///< it is made only when it is named
    std::function<double(const SiteResult&, std::size_t band)> value;
    std::string_view hazard; ///< `map` fills this in
};

template <typename Part>
MapLayer quantity_layer(const char* name, const char* title, const char* unit, Scope needs, const Legend& colours,
                        double Part::*member) {
    const auto value = [member](const SiteResult& result, std::size_t) { return result.of<Part>().*member; };
    return {.name = name,
            .title = title,
            .unit = unit,
            .needs = needs,
            .legend = &colours,
            .pictured = true,
            .value = value};
}

template <typename Part>
MapLayer class_layer(const char* name, const char* title, Scope needs, const Legend& legend,
                     std::string_view Part::*member) {
    const auto value = [member, &legend](const SiteResult& result, std::size_t) {
        const std::string_view own = result.of<Part>().*member;
        return own.empty() ? no_value : legend.code_of(own);
    };
    return {.name = name,
            .title = title,
            .kind = CellKind::code,
            .needs = needs,
            .legend = &legend,
            .pictured = true,
            .value = value};
}

/// One line of a site's report: a column, an input or an interim value, with the clause that it rests on.
struct Clause {
    enum class Shown : std::uint8_t { with_a_value, always };

    std::string_view key;
    std::string_view label; ///< this and the next two may hold subscripts, as in "M_z,cat"
    std::string_view symbol;
    std::string_view rule;
    std::string_view clause;
    std::string_view evidence; ///< docs/wind.md explains the marks
    Shown shown = Shown::with_a_value;
    void (*revise)(Clause&, const SiteResult&) = nullptr; ///< for one whose rule differs from site to site
};

/// Lines that a report lists together. Several hazards may add to one group.
struct ClauseGroup {
    std::string_view name;
    std::vector<Clause> clauses;
    bool (*applies)(const SiteResult&) = nullptr; ///< unset for every site
};

/// A column as a page shows it.
struct Caption {
    std::string_view column;
    std::string_view title;
    const Legend* legend = nullptr; ///< for a column of classes
};

/// A hazard's section of a site's report, which lists the group of clauses that has the hazard's name. Wind and
/// earthquake have none, since the report draws figures for them.
struct Chapter {
    std::string_view standard;
    Caption headline;                                   ///< its figure in the summary
    std::string (*remark)(const SiteResult&) = nullptr; ///< a line under that
    bool (*applies)(const SiteResult&) = nullptr;       ///< unset for every site

    [[nodiscard]] bool is_for(const SiteResult& result) const { return applies == nullptr || applies(result); }
};

/// How one site differs between two results, and the causes that the hazards find for it.
class Change {
public:
    // A cause weighs the logarithm of the ratio by which it moved the result. These stand in where there is no ratio.
    static constexpr double weight_of_basis = 100;  ///< what the calculation was asked for: all else follows from it
    static constexpr double weight_of_absence = 10; ///< a value came or went
    static constexpr double weight_of_trace = 1e-6; ///< it changed, with no effect that can be measured

    virtual ~Change() = default;

    /// The old value and the new.
    [[nodiscard]] virtual std::pair<double, double> numbers(std::string_view column) const = 0;
    [[nodiscard]] virtual bool differs(std::string_view column) const = 0;
    [[nodiscard]] virtual bool flag_differs(const Flag& flag) const = 0;
    /// A key of the job, such as "standards.wind".
    [[nodiscard]] virtual bool setting_differs(std::string_view key) const = 0;
    /// Names a cause, if it `applies`.
    virtual void blame(bool applies, std::string_view cause, double weight) = 0;

    [[nodiscard]] bool any_differs(std::initializer_list<std::string_view> columns) const;
    /// Of the eight columns FAMILY_n to FAMILY_nw.
    [[nodiscard]] bool any_direction_differs(std::string_view family) const;
    [[nodiscard]] double weight_of(std::string_view column) const { return ratio_weight(numbers(column)); }
    static double ratio_weight(std::pair<double, double> values);
    /// Names the cause if any of the flags came or went.
    void blame_flags(std::initializer_list<const Flag*> flags, std::string_view cause);
};

/// All that the program knows of one hazard. The hazard's own folder fills it in, and hazards/catalogue.cpp lists it.
/// What input(), flag() and layer() return lasts as long as the hazard does.
struct Hazard {
    explicit Hazard(std::string_view own_name) : name(own_name) {}
    Hazard(const Hazard&) = delete;
    Hazard& operator=(const Hazard&) = delete;

    const Input& input(Input declared);
    /// With one more for each direction, as NAME_n to NAME_nw.
    const Input& input_by_direction(Input declared);
    const Flag& flag(Flag declared);
    const MappedLayer& layer(MappedLayer declared) { return layers.emplace_back(std::move(declared)); }
    template <typename Part>
    ColumnsOf<Part> columns_of() {
        return {columns, name};
    }

    std::string_view name;
    std::deque<Input> inputs;
    std::deque<Flag> flags;
    std::deque<MappedLayer> layers; ///< the layers that need a reader of their own are declared with it, in layers/
    std::vector<Column> columns;
    std::vector<ClauseGroup> clauses;
    std::optional<Chapter> chapter;
    std::vector<Caption> themes; ///< by which the district's map can be coloured
    std::vector<Caption> panel;  ///< what that map shows first of a site
    std::vector<MapLayer> map_layers;
    std::vector<const Legend*> styles; ///< those that a result offers in QGIS

    // Any of these may be unset. The first three may throw ValueError.

    /// Refuses a value, given for a whole job, that does not suit the job's standards.
    void (*check_input)(const Input&, double value, const Standards&) = nullptr;
    /// Before the survey: settles where the site is, and says what the survey must find.
    void (*locate)(SiteCriteria&, SurveyBrief&) = nullptr;
    /// After the survey: puts its part of the result.
    void (*work)(SiteCriteria&, const SiteSurvey&) = nullptr;
    /// Says what its counts show of a whole run.
    void (*report)(const Tally&, Notices&) = nullptr;
    /// Names the causes of a change in its columns.
    void (*explain)(Change&) = nullptr;
    /// Whether a change in an assessment may follow from it.
    bool feeds_calculators = false;
};

} // namespace sitehazard
