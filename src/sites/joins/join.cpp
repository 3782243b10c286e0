#include "sites/joins/join.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/dataset.hpp"
#include "standards/ground/liquefaction.hpp"
#include "standards/wind/land_cover.hpp"

#include <array>
#include <map>
#include <set>
#include <unordered_set>

namespace sitehazard {
namespace {

std::string loose_key(std::string_view key) {
    std::string loose = lower(key);
    std::erase(loose, ' ');
    return loose.erase(0, std::min(loose.find_first_not_of('0'), loose.size() - 1));
}

/// "'a', 'b', 'c' ..."
std::string first_keys(const std::vector<std::string>& keys) {
    constexpr std::size_t most = 5;
    std::string list;
    for (const std::string& key : std::span(keys).first(std::min(most, keys.size()))) {
        append_item(list, quote(key), ", ");
    }
    return keys.size() > most ? list + " and others" : list;
}

/// The part of a parcel under any of some layers, to a ten-thousandth. @pre one of them touches it
double share_covered(const std::vector<std::unique_ptr<PolygonLayer>>& layers, const Rings& parcel) {
    constexpr double steps = 10'000;
    double left = 1;
    Rings rest = parcel;
    for (auto layer = layers.begin(); layer != layers.end() && left > 0; ++layer) {
        left *= (*layer)->take_from(rest);
    }
    return std::max(1.0, std::round((1 - left) * steps)) / steps;
}

} // namespace

std::string_view match_name(Match match) {
    return std::array{"matched", "unmatched", "ambiguous"}[static_cast<std::size_t>(match)];
}

Join::Join(JoinJob job, Notices& notices) : job_(std::move(job)) {
    const HeaderTest has_key = [key = name_key(job_.key)](const std::vector<std::string>& names) {
        return std::any_of(names.begin(), names.end(), [&](const std::string& name) { return name_key(name) == key; });
    };
    for (const std::string& path : job_.source.all_files()) {
        readers_.push_back(open_features(path, job_.source, notices, by_key() ? has_key : HeaderTest{}));
        if (!by_key() && !readers_.back()->has_geometry()) {
            throw JobError("{}: {} has no polygons to join by position. To join it by key, add key = \"...\". {}",
                           job_.source.at("path"), readers_.back()->label(),
                           suggest("", readers_.back()->field_names()));
        }
    }
    if (!job_.title.empty()) {
        map_.emplace(job_, *readers_.front(), notices);
    }
    if (by_key()) {
        select(job_.key, job_.source.at("key"));
    }
    if (!job_.rank.empty()) {
        rank_ = select(job_.rank, job_.source.at(job_.rank_key()));
    }
    if (map_ && !map_->column().empty()) {
        class_ = select(map_->column(), job_.source.at(job_.field.empty() ? "keep" : "field"));
    }
}

std::size_t Join::select(std::string_view name, const std::string& asked_by) {
    const auto field_in = [name](const FeatureReader& file) {
        return file.fields()[file.find_field(name).value_or(0)];
    };
    for (std::size_t i = 0; i < fields_.size() && reader().find_field(name); ++i) {
        if (fields_[i].name == field_in(reader()).name) {
            class_is_read_ = class_is_read_ || class_ == i;
            return i;
        }
    }
    for (const auto& file : readers_) {
        file->select(name, asked_by);
        if (field_in(*file).type != field_in(reader()).type) {
            throw JobError("{}: {} has another type in {} than in {}. Join them separately.", asked_by, quote(name),
                           file->label(), reader().label());
        }
    }
    fields_.push_back(field_in(reader()));
    return fields_.size() - 1;
}

std::string Join::key_of(const Cell& cell) const {
    std::string key(is_blank(cell) ? "" : trim(to_text(cell)));
    // Tools that hold whole numbers as reals write 17 as 17.0.
    if (key.size() > 2 && key.ends_with(".0") && key.find_first_not_of("0123456789") == key.size() - 2) {
        key.resize(key.size() - 2);
    }
    return job_.loose && !key.empty() ? loose_key(key) : key;
}

double Join::rank_of(const Feature& feature, const FeatureReader& reader) const {
    if (!rank_ || !feature.problem.empty() || is_blank(feature.cells[*rank_])) {
        return no_value;
    }
    const Cell& cell = feature.cells[*rank_];
    const double sign = job_.lowest ? -1 : 1;
    const std::string word = class_key(cell);
    for (std::size_t i = 0; i < job_.order.size(); ++i) {
        if (class_key(job_.order[i]) == word) {
            return sign * static_cast<double>(i);
        }
    }
    const auto refusal = [&](std::string_view remedy) {
        return JobError("{}: {}, {} {}: {} has no rank. {}", job_.source.at(job_.rank_key()), reader.label(),
                        reader.numbering(), feature.number, quote(to_text(cell)), remedy);
    };
    if (!job_.order.empty()) {
        throw refusal("Add it to order.");
    }
    try {
        return sign * read_number(cell, {});
    } catch (const ValueError&) {
        throw refusal("Write it as a plain number, or list the column's words from the lowest, as order = [...].");
    }
}

std::size_t Join::store(const Feature& feature, const FeatureReader& reader) {
    const bool intact = feature.problem.empty();
    if (!intact && first_damaged_.empty()) {
        first_damaged_ =
            fmt::format("{}, {} {}: {}", reader.label(), reader.numbering(), feature.number, feature.problem);
    }
    const double category = map_ ? map_->liquefaction_of(class_ && intact ? feature.cells[*class_] : Cell{}) : no_value;
    // Categories of liquefaction have an order of their own.
    const bool by_category = known(category) && job_.order.empty() && !job_.lowest && (!rank_ || rank_ == class_) &&
                             !(rank_ && known(plain_number(to_text(feature.cells[*rank_]))));
    rows_.push_back({cells_.size(), by_category ? category : rank_of(feature, reader), intact, category});
    for (const Cell& cell : feature.cells) {
        put_cell(cells_, intact ? cell : Cell{});
    }
    ++row_count_;
    filled_.resize(feature.cells.size());
    for (std::size_t i = 0; i < filled_.size(); ++i) {
        filled_[i] += intact && !is_blank(feature.cells[i]) ? 1 : 0;
    }
    return rows_.size() - 1;
}

void Join::load_keys() {
    std::unordered_map<Keyed*, std::vector<std::size_t>> repeated;
    for (const auto& file : readers_) {
        for_each_feature(*file, [&](const Feature& feature) {
            const std::size_t row = store(feature, *file);
            std::string key = key_of(feature.cells[0]);
            if (key.empty()) {
                ++without_key_;
            } else if (Keyed& keyed = keys_[std::move(key)]; keyed.count++ == 0) {
                keyed.row = keyed.first = row;
            } else {
                repeated[&keyed].push_back(row);
            }
        });
    }
    for (auto& [keyed, rows] : repeated) {
        rows.push_back(keyed->first);
        std::vector<Cell> cells;
        const Match match = merge(rows, cells);
        std::string merged;
        for (const Cell& cell : cells) {
            put_cell(merged, cell);
        }
        MapReading map;
        read_map(rows, map);
        keyed->row = rows_.size();
        rows_.push_back({cells_.size(), no_value, match == Match::matched, map.liquefaction});
        cells_ += merged;
    }
}

void Join::load(const Box& area) {
    if (by_key()) {
        load_keys();
        return;
    }
    for (const auto& file : readers_) {
        polygons_.push_back(std::make_unique<PolygonLayer>(
            *file, area, [&](const Feature& feature) { return static_cast<double>(store(feature, *file)); }));
    }
}

Match Join::merge(std::span<const std::size_t> rows, std::vector<Cell>& cells) const {
    const std::size_t start = cells.size();
    cells.resize(start + fields_.size());
    if (rows.empty()) {
        return Match::unmatched;
    }
    double best = no_value;
    for (const std::size_t row : rows) {
        best = std::fmax(best, rows_[row].rank);
    }
    bool agreed = true;
    bool is_first = true;
    for (const std::size_t index : rows) {
        const Row& row = rows_[index];
        agreed = agreed && row.intact && known(row.rank) == known(best); // a row without a rank might have won
        if (known(best) && row.rank != best) {
            continue;
        }
        ByteReader bytes(std::string_view(cells_).substr(row.start));
        for (std::size_t i = 0; i < fields_.size(); ++i) {
            const Cell cell = get_cell(bytes);
            const bool differs = !is_first && cell != cells[start + i];
            cells[start + i] = differs ? Cell{} : cell;
            // A key may be written in several ways, and polygons' classes are all listed.
            agreed = agreed && (!differs || (by_key() ? i == 0 : class_ == i && !class_is_read_));
        }
        is_first = false;
    }
    return agreed ? Match::matched : Match::ambiguous;
}

void Join::read_map(std::span<const std::size_t> rows, MapReading& map) const {
    double best = no_value;
    for (const std::size_t row : rows) {
        best = std::fmax(best, rows_[row].rank);
        map.liquefaction = std::fmax(map.liquefaction, rows_[row].liquefaction);
    }
    std::set<std::string> classes;
    for (const std::size_t row : rows) {
        if (class_ && !(rows_[row].rank < best)) { // one without a rank might be the worst
            ByteReader bytes(std::string_view(cells_).substr(rows_[row].start));
            for (std::size_t i = 0; i < *class_; ++i) {
                get_cell(bytes);
            }
            classes.emplace(trim(to_text(get_cell(bytes))));
        }
    }
    classes.erase("");
    for (const std::string& name : classes) {
        append_item(map.classes, name, "; ");
    }
}

Match Join::find(const Cell& key, std::vector<Cell>& cells, MapReading& map) const {
    const auto found = keys_.find(key_of(key));
    if (found == keys_.end()) {
        return merge({}, cells);
    }
    found->second.used.store(true, std::memory_order_relaxed);
    read_map({&found->second.row, 1}, map);
    return merge({&found->second.row, 1}, cells);
}

Match Join::find(Point centre, const Rings& parcel, std::vector<Cell>& cells, MapReading& map) const {
    std::vector<std::size_t> rows;
    const auto gather = [&](const auto& query) {
        for (const auto& layer : polygons_) {
            for (const double row : query(*layer)) {
                rows.push_back(static_cast<std::size_t>(row));
            }
        }
    };
    bool misses_centre = false;
    if (is_finite(centre)) {
        gather([&](const PolygonLayer& layer) { return layer.values_at(centre); });
        misses_centre = rows.empty();
        if (!parcel.empty() && (rank_ || map_ || rows.empty())) {
            gather([&](const PolygonLayer& layer) { return layer.values_under(parcel); });
        }
        if (job_.share) {
            const double of_point = rows.empty() ? 0 : 1;
            map.share = rows.empty() || parcel.empty() ? of_point : share_covered(polygons_, parcel);
        }
    }
    read_map(rows, map);
    if (misses_centre && map.liquefaction < liquefaction::undetermined) { // the edge of a study clears no parcel
        map.liquefaction = liquefaction::undetermined;
    }
    return merge(rows, cells);
}

void Join::report(const std::vector<std::string>& unmatched, std::size_t sites, Notices& notices) const {
    const std::string& own = job_.source.key;
    if (!first_damaged_.empty()) {
        notices.add("join_damaged",
                    fmt::format("{} has damaged rows, which give no values. The first is {}", own, first_damaged_));
    }
    std::map<std::size_t, std::string> unused; // by first row
    std::unordered_set<std::string> loose;
    std::size_t unused_rows = 0;
    for (const auto& [key, keyed] : keys_) {
        if (!keyed.used) {
            unused.emplace(keyed.first, key);
            loose.insert(loose_key(key));
            unused_rows += keyed.count;
        }
    }
    if (!unmatched.empty()) {
        const auto close = std::count_if(unmatched.begin(), unmatched.end(), [&](const std::string& key) {
            return !key.empty() && loose.contains(loose_key(key));
        });
        notices.add("join_unmatched",
                    fmt::format("{} has no row for {} of the {} sites: {}.{}", own, unmatched.size(), sites,
                                first_keys(unmatched),
                                close == 0 ? ""
                                           : fmt::format(" With loose = true, which ignores case, spaces and leading "
                                                         "zeros, {} more would match.",
                                                         close)));
    }
    if (!unused.empty()) {
        std::vector<std::string> keys(unused.size());
        std::transform(unused.begin(), unused.end(), keys.begin(), [](const auto& entry) { return entry.second; });
        notices.add("join_unused",
                    fmt::format("{}: no site matches {} of its rows: {}.", own, unused_rows, first_keys(keys)));
    }
    if (without_key_ > 0) {
        notices.add("join_unused",
                    fmt::format("{}: {} is empty in {} of its rows.", own, quote(job_.key), without_key_));
    }
}

} // namespace sitehazard
