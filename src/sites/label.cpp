#include "sites/label.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace sitehazard {
namespace {

using LabelPart = SiteLabel::Part;

/// The names that each part of an address goes by, the likeliest first: LINZ's, G-NAF's, Vicmap's and OpenStreetMap's
/// among them, whole and as a shapefile cuts them.
const std::vector<std::pair<LabelPart, std::vector<std::string_view>>> address_part_names{
    {LabelPart::whole,
     {"fulladdress", "fulladdre", "fulladdr", "address", "streetaddress", "siteaddress", "propertyaddress",
      "physicaladdress", "situationaddress", "addresslabel", "eziaddress", "eziadd", "addr", "addrfull", "situation"}},
    {LabelPart::unit, {"unit", "unitvalue", "unitnumber", "unitno", "flat", "flatnumber", "flatno", "addrunit"}},
    {LabelPart::number,
     {"fulladdressnumber", "housenumber", "addrhousenumber", "streetnumber", "addressnumber", "houseno", "housenum",
      "housenumbe", "streetno", "streetnum", "numberfirst", "number", "no"}},
    {LabelPart::suffix, {"addressnumbersuffix", "numberfirstsuffix", "numbersuffix", "housesuffix"}},
    {LabelPart::street,
     {"fullroadname", "fullroad", "street", "addrstreet", "streetname", "streetnam", "roadname", "road"}},
    {LabelPart::street_type, {"streettype", "streettyp", "streettypecode", "roadtype", "roadnametype", "roadtypename"}},
    {LabelPart::suburb,
     {"suburb", "addrsuburb", "suburblocality", "suburbloc", "suburbname", "locality", "localityname"}},
    {LabelPart::town, {"town", "towncity", "city", "addrcity"}}};

std::string address_column_key(std::string_view name) {
    std::string key = name_key(name);
    std::erase_if(key, [](char c) { return c == ':' || c == '.'; });
    return key;
}

/// For a name that is in no list, such as "Rating address". That of an owner is not the site's.
bool is_other_address(const std::string& key) {
    constexpr std::array others{"owner", "post", "mail", "ratepayer", "contact", "billing", "web", "ipaddr"};
    return key.ends_with("address") && std::none_of(others.begin(), others.end(), [&key](const char* word) {
               return key.find(word) != std::string::npos;
           });
}

LabelPart part_named(std::string_view column) {
    const std::string key = address_column_key(column);
    for (const auto& [part, names] : address_part_names) {
        if (std::find(names.begin(), names.end(), key) != names.end()) {
            return part;
        }
    }
    return is_other_address(key) ? LabelPart::whole : LabelPart::other;
}

std::vector<std::pair<std::size_t, LabelPart>> likely_address(const std::vector<std::string>& columns) {
    std::vector<std::string> keys;
    std::transform(columns.begin(), columns.end(), std::back_inserter(keys), address_column_key);
    std::vector<std::pair<std::size_t, LabelPart>> parts;
    for (const auto& [part, names] : address_part_names) {
        for (const std::string_view name : names) {
            if (const auto found = std::find(keys.begin(), keys.end(), name); found != keys.end()) {
                parts.emplace_back(found - keys.begin(), part);
                break;
            }
        }
    }
    const auto has = [&parts](LabelPart part) {
        return std::any_of(parts.begin(), parts.end(), [part](const auto& one) { return one.second == part; });
    };
    if (has(LabelPart::whole)) {
        return {parts.front()};
    }
    if (const auto found = std::find_if(keys.begin(), keys.end(), is_other_address); found != keys.end()) {
        return {{found - keys.begin(), LabelPart::whole}};
    }
    return has(LabelPart::street) ? parts : decltype(parts)();
}

/// A result has a kept column under "input_" and its name if that was taken, and a joined one without its join's name.
std::optional<std::size_t> place_of_label(const std::string& name, const std::vector<std::string>& columns) {
    const std::string bare = name.substr(name.find('.') + 1);
    for (const std::string& spelling : {name, "input_" + name, bare, "input_" + bare}) {
        const auto found = std::find_if(columns.begin(), columns.end(),
                                        [key = name_key(spelling)](const auto& one) { return name_key(one) == key; });
        if (found != columns.end()) {
            return found - columns.begin();
        }
    }
    return std::nullopt;
}

std::string_view between_parts(LabelPart before, LabelPart after, std::string_view text) {
    if (before == LabelPart::unit && after == LabelPart::number) {
        return "/";
    }
    if (before == LabelPart::number && after == LabelPart::suffix && is_letter(text.front())) {
        return "";
    }
    return after == LabelPart::suburb || after == LabelPart::town || before == LabelPart::whole ? ", " : " ";
}

void append_on_one_line(std::string& label, std::string_view text) {
    for (const char c : text) {
        if (static_cast<unsigned char>(c) > ' ' && c != '\x7f') {
            label += c;
        } else if (!label.empty() && label.back() != ' ') {
            label += ' ';
        }
    }
}

} // namespace

SiteLabel::SiteLabel(const std::vector<std::string>& asked, const std::vector<std::string>& columns) {
    if (asked.empty()) {
        parts_ = likely_address(columns);
    }
    for (const std::string& name : asked) {
        if (const std::optional<std::size_t> place = place_of_label(name, columns)) {
            parts_.emplace_back(*place, part_named(name.substr(name.find('.') + 1)));
        }
    }
}

std::vector<std::size_t> SiteLabel::places() const {
    std::vector<std::size_t> places;
    std::transform(parts_.begin(), parts_.end(), std::back_inserter(places), [](auto part) { return part.first; });
    return places;
}

std::string SiteLabel::text(const std::function<Cell(std::size_t)>& cell) const {
    std::string label;
    Part last = Part::other;
    for (const auto& [place, part] : parts_) {
        const std::string whole = to_text(cell(place));
        if (const std::string_view own = trim(whole); !own.empty()) {
            label += label.empty() ? "" : between_parts(last, part, own);
            append_on_one_line(label, own);
            last = part;
        }
    }
    return label;
}

std::string SiteLabel::text(std::string_view record) const {
    return text([record](std::size_t place) {
        ByteReader bytes(record);
        for (; place > 0 && !bytes.done(); --place) {
            get_cell(bytes);
        }
        return bytes.done() ? Cell() : get_cell(bytes);
    });
}

std::vector<std::string> names_of_fields(const std::vector<Field>& fields) {
    std::vector<std::string> names;
    std::transform(fields.begin(), fields.end(), std::back_inserter(names), [](const Field& one) { return one.name; });
    return names;
}

} // namespace sitehazard
