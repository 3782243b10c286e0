#include "commands/serve/site_question.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "commands/site/site.hpp"
#include "layers/layers.hpp"
#include "model/geometry/geodesy.hpp"
#include "report/district/basis.hpp"
#include "report/style/wording.hpp"
#include "survey/footprints/shielding.hpp"

#include <algorithm>

namespace sitehazard {
namespace {

/// Words an error of the command line for a query: "--set height" as "set height".
template <typename Read>
auto as_parameter(Read read) {
    try {
        return read();
    } catch (const JobError& error) {
        std::string message = error.what();
        replace_all(message, "as --set ", "as set=");
        replace_all(message, "--set ", "set ");
        replace_all(message, "--at ", "at=");
        replace_all(message, "--at", "at");
        throw JobError("{}", message);
    }
}

std::vector<double> coordinates_in(const std::string& name, std::string_view text) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        numbers.push_back(plain_number(trim(text.substr(start, end - start))));
        start = end + 1;
    }
    if (numbers.size() % 2 != 0 || !std::all_of(numbers.begin(), numbers.end(), [](double n) { return known(n); })) {
        throw JobError("{}: {} must be longitude and latitude between commas, as in 174.82,-41.17.", name, quote(text));
    }
    return numbers;
}

Point position_in(const std::string& name, const std::string& text) {
    const std::vector<double> numbers = coordinates_in(name, text);
    if (numbers.size() != 2) {
        throw JobError("{}: {} must be one longitude and one latitude.", name, quote(text));
    }
    const Point position = as_parameter([&] { return position_asked(numbers); });
    return {wrap_longitude(position.x), position.y};
}

Point near_site(const std::string& name, Point position, const Site& site) {
    if (!(length(LocalPlane(site.centre).offset(position)) <= question_limits::distance)) {
        throw JobError("{}: {},{} is over {:g} km from the site. Give the longitude, and then the latitude.", name,
                       position.x, position.y, question_limits::distance / 1000);
    }
    return {wrap_longitude(position.x), position.y};
}

std::vector<Rings> areas_in(const QueryValues& values, const std::string& name, const Site& site,
                            const Layers& layers) {
    std::vector<Rings> areas;
    for (const std::string& text : values.all(name, question_limits::areas)) {
        if (!layers.cover) {
            throw JobError("{}: the job has no land cover to change. Set tc instead.", name);
        }
        const std::vector<double> numbers = coordinates_in(name, text);
        if (numbers.size() < 6 || numbers.size() > 2 * question_limits::corners) {
            throw JobError("{}: an area needs from 3 to {} corners, as LON,LAT,LON,LAT,LON,LAT.", name,
                           question_limits::corners);
        }
        Rings& ring = areas.emplace_back();
        for (std::size_t i = 0; i < numbers.size(); i += 2) {
            ring.push_back(near_site(name, {numbers[i], numbers[i + 1]}, site));
        }
        ring.insert(ring.end(), {ring.front(), no_point});
    }
    return areas;
}

Point building_to_remove(const std::string& text, const Site& site, const Layers& layers) {
    constexpr double largest_building = 500; // m from its centroid
    if (!layers.buildings) {
        throw JobError("remove: the job has no buildings to take away. Set ms instead.");
    }
    const Point position = near_site("remove", position_in("remove", text), site);
    const Buildings near = layers.buildings->within(LocalPlane(position).disc(largest_building), Wanted::built);
    const auto found = std::find_if(near.footprints.begin(), near.footprints.end(),
                                    [position](const Footprint* one) { return stands_on(*one, position); });
    if (found == near.footprints.end()) {
        throw JobError("remove: no building stands at {}. Give a point inside its footprint.", quote(text));
    }
    if (is_own_building(**found, {site.centre, site.parcel})) {
        throw JobError("remove: the building at {} is the site's own. Choose a neighbour, or set height.", quote(text));
    }
    return position;
}

std::vector<std::size_t> sites_with_id(const std::string& id, const std::optional<std::string>& near,
                                       const ServedSites& sites) {
    if (trim(id).empty()) {
        throw JobError("id: it is empty. Give a site's id, which /api/search finds.");
    }
    std::vector<std::size_t> found = sites.with_id(trim(id));
    if (found.empty()) {
        throw NotFound("id: none of the {} has the id {}.", counted(sites.size(), "site"), quote(id));
    }
    if (near) {
        const Point position = position_in("near", *near);
        const LocalPlane plane(position);
        const auto distance = [&](std::size_t i) {
            return std::fmin(length(plane.offset(sites.position(i))), infinity);
        };
        std::stable_sort(found.begin(), found.end(), [&](auto a, auto b) { return distance(a) < distance(b); });
        // A house at the edge of a large parcel may be nearer the middle of a small one.
        constexpr std::size_t most_tried = 50;
        const auto last = found.begin() + static_cast<std::ptrdiff_t>(std::min(found.size(), most_tried));
        const auto holder = std::find_if(found.begin(), last, [&](std::size_t i) {
            return found.size() == 1 || contains(sites.sites({i}).front().parcel, position);
        });
        std::iter_swap(found.begin(), holder != last ? holder : found.begin());
    } else if (found.size() > 1) {
        throw JobError("id: {} sites have the id {}. Add near=LON,LAT to choose one.", found.size(), quote(id));
    }
    return found;
}

Site site_at_point(const std::string& text, const ServedSites& sites) {
    const Point position = position_in("at", text);
    if (!sites.area().contains(position)) {
        throw NotFound("at: {} is outside the district, so its layers are not open there.", quote(text));
    }
    return sites.file().table().joins().empty() ? point_site(position) : sites.file().site_at(position);
}

} // namespace

QueryValues::QueryValues(const NamedTexts& query, const std::vector<std::string>& allowed) {
    for (const auto& [name, value] : query) {
        if (std::find(allowed.begin(), allowed.end(), name) != allowed.end()) {
            values_[name].push_back(value);
        } else if (name != "_" && !(name.empty() && value.empty())) { // some clients add _ to get past caches
            throw JobError("{} is not a parameter here. {}", quote(name), suggest(name, allowed));
        }
    }
}

std::optional<std::string> QueryValues::one(const std::string& name) const {
    const std::vector<std::string> given = all(name, 1);
    return given.empty() ? std::nullopt : std::optional(given.front());
}

std::vector<std::string> QueryValues::all(const std::string& name, std::size_t most) const {
    const auto found = values_.find(name);
    if (found != values_.end() && found->second.size() > most) {
        throw JobError("{}: it is given {} times, and the limit is {}.", name, found->second.size(), most);
    }
    return found != values_.end() ? found->second : std::vector<std::string>{};
}

SiteQuestion::SiteQuestion(const NamedTexts& query, const ServedDistrict& district) {
    const QueryValues values(query, {"id", "at", "near", "set", "remove", "clear", "plant"});
    const std::optional<std::string> id = values.one("id");
    const std::optional<std::string> at = values.one("at");
    if (id && !at) {
        const std::vector<std::size_t> found = sites_with_id(*id, values.one("near"), district.sites());
        site = std::move(district.sites().sites({found.front()}).front());
        shares_id = found.size() > 1;
    } else if (at && !id && !values.one("near")) {
        site = site_at_point(*at, district.sites());
        is_point = true;
    } else {
        throw JobError("Choose the site with one of id=ID and at=LON,LAT.");
    }
    const std::vector<std::string> assignments = values.all("set", question_limits::inputs);
    set = as_parameter([&] { return read_further_inputs(district.job(), assignments); });
    const Layers& layers = district.engine().layers();
    for (const std::string& text : values.all("remove", question_limits::buildings)) {
        changes.removed.push_back(building_to_remove(text, site, layers));
    }
    changes.cleared = areas_in(values, "clear", site, layers);
    changes.planted = areas_in(values, "plant", site, layers);
}

std::vector<std::string> SiteQuestion::what_if() const {
    std::vector<std::string> lines;
    for (const auto& [input, value] : set.all()) {
        const bool has_unit = !input->unit.empty() && value != by_word;
        lines.push_back(
            fmt::format("{} set to {}{}", input_title(*input), input->text(value), has_unit ? " " + input->unit : ""));
    }
    if (!changes.removed.empty()) {
        lines.push_back(counted(changes.removed.size(), "neighbouring building") + " taken away");
    }
    if (!changes.cleared.empty()) {
        lines.push_back(counted(changes.cleared.size(), "area") + " cleared to open ground");
    }
    if (!changes.planted.empty()) {
        lines.push_back(counted(changes.planted.size(), "area") + " planted in grown trees");
    }
    return lines;
}

} // namespace sitehazard
