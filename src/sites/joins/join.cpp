#include "sites/joins/join.hpp"

#include "base/number.hpp"
#include "base/text.hpp"
#include "gis/dataset.hpp"
#include "standards/ground/liquefaction.hpp"
#include "standards/wind/land_cover.hpp"

#include <array>
#include <map>
#include <set>
#include <unordered_map>

namespace sitehazard {
namespace {

constexpr std::size_t most_keys_named = 5;

std::uint32_t hash_of_key(const std::string& key) {
    return static_cast<std::uint32_t>(std::hash<std::string>()(key));
}

std::string loose_key(std::string_view key) {
    std::string loose = lower(key);
    std::erase(loose, ' ');
    return loose.erase(0, std::min(loose.find_first_not_of('0'), loose.size() - 1));
}

/// "'a', 'b', 'c' ..."
std::string first_keys(const std::vector<std::string>& keys) {
    std::string list;
    for (const std::string& key : std::span(keys).first(std::min(most_keys_named, keys.size()))) {
        append_item(list, quote(key), ", ");
    }
    return keys.size() > most_keys_named ? list + " and others" : list;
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

std::string Join::key_in(std::size_t row) const {
    ByteReader bytes({rows_[row].cells, rows_[row].bytes});
    return rows_[row].intact ? key_of(get_cell(bytes)) : damaged_keys_.at(row);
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

std::size_t Join::add_row(std::span<const Cell> cells, Row row) {
    // A page never grows, so nothing is copied and the cells stay where they are.
    constexpr std::size_t page_bytes = 1 << 20;
    std::string bytes;
    for (const Cell& cell : cells) {
        put_cell(bytes, cell);
    }
    if (pages_.empty() || pages_.back().size() + bytes.size() > pages_.back().capacity()) {
        pages_.emplace_back().reserve(std::max(page_bytes, bytes.size()));
    }
    row.cells = pages_.back().data() + pages_.back().size();
    row.bytes = static_cast<std::uint32_t>(bytes.size());
    pages_.back() += bytes;
    rows_.push_back(row);
    return rows_.size() - 1;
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
    ++row_count_;
    filled_.resize(feature.cells.size());
    for (std::size_t i = 0; i < filled_.size(); ++i) {
        filled_[i] += intact && !is_blank(feature.cells[i]) ? 1 : 0;
    }
    const Row row{
        .intact = intact, .rank = by_category ? category : rank_of(feature, reader), .liquefaction = category};
    return intact ? add_row(feature.cells, row) : add_row(std::vector<Cell>(feature.cells.size()), row);
}

void Join::load_keys() {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> hashed; // each with its row
    for (const auto& file : readers_) {
        for_each_feature(*file, [&](const Feature& feature) {
            const std::size_t row = store(feature, *file);
            if (const std::string key = key_of(feature.cells[0]); key.empty()) {
                ++without_key_;
            } else {
                hashed.emplace_back(hash_of_key(key), row);
                if (!feature.problem.empty()) {
                    damaged_keys_[row] = key;
                }
            }
        });
    }
    std::sort(hashed.begin(), hashed.end());
    keys_.reserve(hashed.size());
    for (auto next = hashed.begin(); next != hashed.end();) {
        const auto [hash, first] = *next;
        if (next + 1 == hashed.end() || next[1].first != hash) {
            keys_.push_back({.hash = hash, .first = first, .row = first});
            ++next;
            continue;
        }
        std::map<std::string, std::vector<std::size_t>> rows_of;
        for (; next != hashed.end() && next->first == hash; ++next) {
            rows_of[key_in(next->second)].push_back(next->second);
        }
        for (const auto& entry : rows_of) {
            keys_.push_back(merged(hash, entry.second));
        }
    }
    is_used_ = std::vector<std::atomic<bool>>(keys_.size());
}

Join::Keyed Join::merged(std::uint32_t hash, std::span<const std::size_t> rows) {
    std::vector<Cell> cells;
    const Match match = merge(rows, cells);
    MapReading map;
    read_map(rows, map);
    const std::size_t row = rows.size() == 1
                                ? rows.front()
                                : add_row(cells, {.intact = match == Match::matched, .liquefaction = map.liquefaction});
    return {hash, static_cast<std::uint32_t>(rows.front()), static_cast<std::uint32_t>(rows.size()),
            static_cast<std::uint32_t>(row)};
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
        ByteReader bytes({row.cells, row.bytes});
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
            ByteReader bytes({rows_[row].cells, rows_[row].bytes});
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
    const std::string text = key_of(key);
    const std::uint32_t hash = hash_of_key(text);
    for (auto keyed =
             std::partition_point(keys_.begin(), keys_.end(), [hash](const Keyed& k) { return k.hash < hash; });
         keyed != keys_.end() && keyed->hash == hash; ++keyed) {
        if (key_in(keyed->first) == text) {
            is_used_[keyed - keys_.begin()].store(true, std::memory_order_relaxed);
            const std::size_t row = keyed->row;
            read_map({&row, 1}, map);
            return merge({&row, 1}, cells);
        }
    }
    return merge({}, cells);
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
    std::unordered_map<std::string, std::size_t> loose; // how many of those sites have each
    for (const std::string& key : unmatched) {
        if (!key.empty()) {
            ++loose[loose_key(key)];
        }
    }
    std::set<std::size_t> unused; // the first few rows
    std::size_t unused_rows = 0;
    std::size_t close = 0;
    for (std::size_t i = 0; i < keys_.size(); ++i) {
        if (is_used_[i]) {
            continue;
        }
        unused_rows += keys_[i].count;
        if (unused.size() <= most_keys_named || keys_[i].first < *unused.rbegin()) {
            unused.insert(keys_[i].first);
        }
        if (unused.size() > most_keys_named + 1) {
            unused.erase(*unused.rbegin());
        }
        if (!loose.empty()) {
            const auto sites_of_key = loose.extract(loose_key(key_in(keys_[i].first)));
            close += sites_of_key ? sites_of_key.mapped() : 0;
        }
    }
    if (!unmatched.empty()) {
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
        std::transform(unused.begin(), unused.end(), keys.begin(), [this](std::size_t row) { return key_in(row); });
        notices.add("join_unused",
                    fmt::format("{}: no site matches {} of its rows: {}.", own, unused_rows, first_keys(keys)));
    }
    if (without_key_ > 0) {
        notices.add("join_unused",
                    fmt::format("{}: {} is empty in {} of its rows.", own, quote(job_.key), without_key_));
    }
}

} // namespace sitehazard
