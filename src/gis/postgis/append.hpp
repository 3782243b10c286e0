#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace sitehazard {

/// One feature to add to a table that grows.
struct NewFeature {
    enum class Kind : std::uint8_t { text, number, date };
    struct Value {
        std::string column; ///< one of this name in another case or spacing serves
        Kind kind = Kind::text;
        std::string text;         ///< empty for NULL; a date is as 2026-01-31
        bool is_expected = false; ///< a table that lacks this column is of some other kind, and is left alone
    };

    std::string table; ///< the name of a new one, unless the source names it
    std::string wkb;   ///< a point or polygons, in longitude and latitude
    std::vector<Value> values;
};

/// append_feature(), for an address that names its table.
std::string append_to_postgis(const std::string& address, const NewFeature& feature);

} // namespace sitehazard
