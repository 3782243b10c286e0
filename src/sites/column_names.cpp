#include "sites/column_names.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/gdal/library.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <set>

namespace sitehazard {
namespace {

using ColumnWords = std::initializer_list<std::string_view>;

constexpr std::size_t longest_name = 60;

/// A name's letters and digits in lower case. Nothing for a name as long as a sentence.
std::string letters_of(std::string_view name) {
    std::string letters = name.size() <= longest_name ? lower(name) : "";
    std::erase_if(letters, [](char c) { return !is_letter(c) && !is_digit(c); });
    return letters;
}

/// The same, without any unit behind it: "(m)", "[deg]", "°S".
std::string stem_of_name(std::string_view name) {
    return letters_of(name.substr(0, std::min(name.find_first_of("(["), name.find("\u00b0"))));
}

bool is_listed(std::string_view word, ColumnWords words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

bool has_part(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// Whether what is left of a name, without its axis, only says what kind of coordinate it is.
bool is_plain_qualifier(std::string rest) {
    for (const std::string_view word :
         {"coordinates", "coordinate", "coords", "coord",  "centroid", "location", "position", "geometry",
          "decimal",     "degrees",    "metres", "meters", "inside",   "point",    "shape",    "site",
          "nztm",        "nzmg",       "nzgd",   "epsg",   "grid",     "zone",     "geom",     "wgs",
          "gda",         "agd",        "mga",    "amg",    "utm",      "gps",      "gis",      "geo",
          "map",         "pos",        "loc",    "dec",    "deg",      "dms",      "dd",       "gd"}) {
        replace_all(rest, word, "");
    }
    std::erase_if(rest, is_digit);
    return rest.empty() || rest == "m" || rest == "z";
}

struct AxisNames {
    std::vector<std::string_view> x;
    std::vector<std::string_view> y;
    bool degrees = false;
    bool must_be_plain = false; // since the words are short, or have other meanings
};

/// The names that a key would have as the other axis, each with whether the rest of it is plain.
std::vector<std::pair<std::string, bool>> partners_of(const std::string& key, const AxisNames& axes) {
    std::vector<std::pair<std::string, bool>> partners;
    for (const std::string_view x : axes.x) {
        for (std::size_t at = key.find(x); at != std::string::npos; at = key.find(x, at + 1)) {
            const bool plain = is_plain_qualifier(key.substr(0, at) + key.substr(at + x.size()));
            for (std::size_t i = 0; i < axes.y.size() && (plain || !axes.must_be_plain); ++i) {
                partners.emplace_back(std::string(key).replace(at, x.size(), axes.y[i]), plain);
            }
        }
    }
    return partners;
}

void add_pairs(const std::vector<std::string>& names, std::string (*key_of)(std::string_view),
               std::vector<CoordinateColumns>& pairs) {
    static const std::array<AxisNames, 5> all_axes{{{.x = {"longitude", "longtitude", "long", "lon", "lng"},
                                                     .y = {"latitude", "lattitude", "lat"},
                                                     .degrees = true},
                                                    {.x = {"easting"}, .y = {"northing"}},
                                                    {.x = {"east"}, .y = {"north", "nth"}, .must_be_plain = true},
                                                    {.x = {"x"}, .y = {"y"}, .must_be_plain = true},
                                                    {.x = {"e"}, .y = {"n"}, .must_be_plain = true}}};
    std::map<std::string, const std::string*> by_key;
    for (const std::string& name : names) {
        by_key.emplace(key_of(name), &name);
    }
    for (const AxisNames& axes : all_axes) {
        for (const std::string& name : names) {
            for (const auto& [key, plain] : partners_of(key_of(name), axes)) {
                const auto partner = by_key.find(key);
                if (partner != by_key.end() &&
                    std::none_of(pairs.begin(), pairs.end(), [&](const auto& pair) { return pair.x == name; })) {
                    pairs.push_back({name, *partner->second, axes.degrees, plain});
                }
            }
        }
    }
}

/// The number that follows a word in a name, such as the 56 of "zone56", or 0.
int number_after(std::string_view key, std::string_view word, std::size_t most_digits) {
    const std::size_t at = key.find(word);
    const std::string_view rest = at == std::string_view::npos ? "" : key.substr(at + word.size(), most_digits);
    const double number = plain_number(rest.substr(0, rest.find_first_not_of("0123456789")));
    return known(number) ? static_cast<int>(number) : 0;
}

/// What the first rows hold in one column.
struct ColumnSample {
    std::size_t filled = 0;
    std::size_t distinct = 0;
    std::size_t words = 0; // short text that is not a number
};

ColumnSample sample_of(const std::vector<std::vector<std::string>>& rows, std::size_t column) {
    ColumnSample sample;
    std::set<std::string_view> values;
    for (const std::vector<std::string>& row : rows) {
        if (const std::string_view cell = trim(row[column]); !cell.empty()) {
            ++sample.filled;
            sample.words += cell.size() <= longest_name && is_letter(cell[0]) && !has_part(cell, "(") ? 1 : 0;
            values.insert(cell);
        }
    }
    sample.distinct = values.size();
    return sample;
}

/// How sure it is that a column is the id, from its name: 0 is the surest, and nothing is not at all.
std::optional<std::size_t> id_rank(std::string_view name) {
    static constexpr std::array<std::string_view, 9> usual{
        "siteid", "id", "parcelid", "addressid", "propertyid", "buildingid", "assetid", "osmid", "objectid"};
    // A shapefile cuts its names to ten characters.
    const std::string key = is_listed(name, {"building_i", "property_i"}) ? letters_of(name) + "d" : stem_of_name(name);
    const auto rank = static_cast<std::size_t>(std::find(usual.begin(), usual.end(), key) - usual.begin());
    return rank < usual.size() ? std::optional(rank) : std::nullopt;
}

bool ends_in_id(const std::string& name) {
    const std::string small = lower(name);
    return small.ends_with("_id") || small.ends_with(" id") || small.ends_with("-id") ||
           (name.size() > 2 && (name.ends_with("Id") || name.ends_with("ID")) && name[name.size() - 3] >= 'a');
}

} // namespace

std::vector<CoordinateColumns> coordinate_columns(const std::vector<std::string>& names) {
    std::vector<CoordinateColumns> pairs;
    add_pairs(names, letters_of, pairs);
    add_pairs(names, stem_of_name, pairs);
    const auto rank = [](const CoordinateColumns& pair) {
        const std::string crs = crs_in_name(pair.x);
        const bool is_old = crs == "EPSG:27200" || is_old_datum(crs);
        return std::tuple(!pair.plain, is_old, !pair.degrees, crs.empty() != pair.degrees);
    };
    std::stable_sort(pairs.begin(), pairs.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    return pairs;
}

bool is_pair_name(std::string_view name) {
    const std::string key = stem_of_name(name);
    return has_latitude_first(name).has_value() ||
           is_listed(key, {"coordinates", "coordinate", "coords", "location", "position", "geopoint", "geopoint2d",
                           "geolocation", "gps", "gpscoordinates", "point", "xy", "nztm", "nzmg"});
}

std::optional<bool> has_latitude_first(std::string_view name) {
    const std::string key = letters_of(name);
    const std::size_t latitude = key.find("lat");
    const std::size_t longitude = std::min(key.find("lon"), key.find("lng"));
    if (latitude == std::string::npos || longitude == std::string::npos) {
        return std::nullopt;
    }
    return latitude < longitude;
}

bool counts_south(std::string_view name) {
    const std::string key = letters_of(name);
    const std::string stem = stem_of_name(name);
    return key.starts_with(stem) && is_listed(key.substr(stem.size()), {"s", "south", "degs", "degreessouth"});
}

std::string crs_in_name(std::string_view name) {
    std::string key = letters_of(name);
    if (const int code = number_after(key, "epsg", 5); code > 0) {
        // Without its marks, a code of four digits may have run on into a year.
        const std::string digits = std::to_string(code);
        return "EPSG:" + (has_part(name, digits) ? digits : digits.substr(0, 4));
    }
    if (has_part(key, "nztm") || has_part(key, "nzmg")) {
        return has_part(key, "nztm") ? "EPSG:2193" : "EPSG:27200";
    }
    const bool is_1994 = has_part(key, "94");
    if (has_part(key, "mga") || has_part(key, "amg")) {
        const int first = has_part(key, "amg") ? (has_part(key, "84") ? 20300 : 20200) : (is_1994 ? 28300 : 7800);
        for (const std::string_view word : {"2020", "94", "84", "66", "gda", "agd", "zone", "z"}) {
            replace_all(key, word, "");
        }
        const int zone = number_after(key, has_part(key, "mga") ? "mga" : "amg", 2);
        return zone >= 49 && zone <= 56 ? "EPSG:" + std::to_string(first + zone) : "";
    }
    for (const auto& [datum, crs] : {std::pair{"gd49", "EPSG:4272"},
                                     {"gd1949", "EPSG:4272"},
                                     {"agd66", "EPSG:4202"},
                                     {"agd1966", "EPSG:4202"},
                                     {"agd84", "EPSG:4203"},
                                     {"agd1984", "EPSG:4203"}}) {
        if (has_part(key, datum)) {
            return crs;
        }
    }
    return {};
}

bool is_old_datum(std::string_view crs) {
    return is_listed(crs, {"EPSG:4272", "EPSG:4202", "EPSG:4203"});
}

std::optional<std::string> find_id(const std::vector<std::string>& names,
                                   const std::vector<std::vector<std::string>>& rows) {
    static constexpr std::array<std::string_view, 12> labels{"siteno", "sitenumber", "sitecode", "code",
                                                             "ref",    "reference",  "site",     "sitename",
                                                             "mark",   "station",    "name",     "label"};
    constexpr std::size_t enough_rows = 10; // to believe that a column of words was meant to tell them apart
    enum class Evidence : std::uint8_t { usual_name, id_ending, label, distinct_words }; // the strongest first
    using Merit = std::pair<Evidence, std::size_t>;
    std::multimap<Merit, const std::string*> candidates;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const std::string& name = names[i];
        const ColumnSample sample = sample_of(rows, i);
        if (name.empty() || name == placemark_column || std::count(names.begin(), names.end(), name) > 1 ||
            (sample.filled == 0 && !rows.empty())) {
            continue;
        }
        const bool tells_apart =
            !rows.empty() && sample.filled == rows.size() && sample.distinct * 20 >= rows.size() * 19;
        const auto* const label = std::find(labels.begin(), labels.end(), stem_of_name(name));
        if (const std::optional<std::size_t> rank = id_rank(name)) {
            candidates.emplace(Merit{Evidence::usual_name, *rank}, &name);
        } else if (ends_in_id(name) && (tells_apart || std::count_if(names.begin(), names.end(), ends_in_id) == 1)) {
            candidates.emplace(Merit{Evidence::id_ending, 0}, &name);
        } else if (tells_apart && label != labels.end()) {
            candidates.emplace(Merit{Evidence::label, label - labels.begin()}, &name);
        } else if (tells_apart && rows.size() >= enough_rows && sample.words * 10 >= rows.size() * 9) {
            candidates.emplace(Merit{Evidence::distinct_words, 0}, &name);
        }
    }
    if (candidates.empty() || (candidates.begin()->first.first == Evidence::distinct_words && candidates.size() > 1)) {
        return std::nullopt;
    }
    return *candidates.begin()->second;
}

} // namespace sitehazard
