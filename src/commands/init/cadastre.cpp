#include "commands/init/cadastre.hpp"

#include "base/number.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {
namespace {

/// What one column must hold. A parcel with nothing in it is kept.
struct ParcelRule {
    std::vector<std::string_view> names; ///< as name_key() gives them, whole and as a shapefile cuts them
    std::string_view test;               ///< SQL, with {0} for the column
};

/// The values come from the publishers' public clients.
const std::vector<ParcelRule>& parcel_rules() {
    static const std::vector<ParcelRule> rules{
        // LINZ. Several intents end in a body or a section of an Act; s 237A vests the beds of rivers, lakes and sea.
        {{"parcelintent", "parcelint"},
         "({0} NOT IN ('Road', 'Road Strata', 'Hydro', 'Railway', 'Riverbed', 'Streambed')"
         " AND {0} NOT LIKE 'Vesting on Deposit for Road%' AND {0} NOT LIKE 'Vesting on Deposit for State Highway%'"
         " AND {0} NOT LIKE 'Vesting on Deposit for Service Lane%' AND {0} NOT LIKE 'Vesting on Deposit for Accessway%'"
         " AND {0} NOT LIKE 'Common Marine and Coastal Area%' AND {0} NOT LIKE '%Sec 237A%')"},
        // Victoria: approved, and at the ground (G) or its surface under strata (S).
        {{"parcelroad", "parcelroa"}, "{0} <> 'Y'"},
        {{"parcelstatus", "parcelsta"}, "{0} = 'A'"},
        {{"parvstatus", "parvstatu"}, "{0} = 'A'"},
        {{"parvzlevel", "parvzlev"}, "{0} IN ('G', 'S')"},
        // Queensland
        {{"parceltyp"},
         "{0} NOT IN ('Road Type Parcel', 'Unlinked parcel or interest', 'Easement', 'Watercourse', 'Transport "
         "Route')"},
        // Tasmania, where a casement is a road or another way
        {{"cadtype1"}, "{0} <> 'Casement'"},
        // The ACT
        {{"currentlifecyclestage"}, "{0} NOT IN ('RETIRED', 'PROPOSED')"}};
    return rules;
}

std::string name_in_filter(const SampledColumn& column) {
    const bool plain = std::ranges::all_of(column.name, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
    return plain ? column.name : sql_name(column.name);
}

} // namespace

std::string cadastre_filter(const FeatureSample& sample) {
    std::string filter;
    const auto require = [&filter](const SampledColumn* column, const std::string& value) {
        if (column != nullptr && column->share([&value](const std::string& text) { return text == value; }) > 0) {
            append_item(filter, fmt::format("{} = '{}'", name_in_filter(*column), value), " AND ");
        }
    };
    if (sample.column({"parcelintent", "parcelint"}) != nullptr) {
        require(sample.column({"status"}), "Current");
        require(sample.column({"topologytype", "topologyt"}), "Primary");
    }
    const bool is_victorian = sample.column({"parcelpfi", "parcelspi", "parvstatus", "parvstatu"}) != nullptr;
    const auto is_number = [](const std::string& text) { return known(plain_number(text)); };
    for (const ParcelRule& rule : parcel_rules()) {
        // Others have such columns too, with codes of their own. GDAL refuses to compare numbers with text.
        if (const SampledColumn* column = sample.column(rule.names);
            column != nullptr && column->share(is_number) < 1 &&
            (is_victorian || rule.names.front() != "parcelstatus")) {
            const std::string name = name_in_filter(*column);
            append_item(filter, fmt::format("({} IS NULL OR {})", name, fmt::format(fmt::runtime(rule.test), name)),
                        " AND ");
        }
    }
    return filter;
}

const SampledColumn* published_id(const FeatureSample& sample) {
    const SampledColumn* id = sample.column({"cadid", "parcelpfi", "lotplan", "blockkey", "buildingi"});
    if (id == nullptr && sample.column({"cadtype1"}) != nullptr) {
        return sample.column({"cid"});
    }
    if (id == nullptr && sample.column({"fulladdress"}) != nullptr && sample.kind == FeatureSample::Kind::points) {
        return sample.column({"addressid"});
    }
    return id;
}

} // namespace sitehazard
