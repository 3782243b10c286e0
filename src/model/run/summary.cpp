#include "model/run/summary.hpp"

#include "base/text.hpp"

namespace sitehazard {
namespace {

constexpr std::size_t failures_kept = 5;

void keep_first(std::map<std::int64_t, std::string>& failures) {
    while (failures.size() > failures_kept) {
        failures.erase(std::prev(failures.end()));
    }
}

void put_counts(std::string& record, const Counts& counts) {
    put(record, counts.size());
    for (const auto& [name, count] : counts) {
        put_text(record, name);
        put(record, count);
    }
}

void take_counts(ByteReader& bytes, Counts& counts) {
    for (auto left = bytes.get<std::size_t>(); left > 0; --left) {
        const std::string name(bytes.text());
        counts[name] = bytes.get<std::size_t>();
    }
}

using CountsByColumn = decltype(Tally::by_label);

void put_counts(std::string& record, const CountsByColumn& columns) {
    put(record, columns.size());
    for (const auto& [column, counts] : columns) {
        put_text(record, column);
        put_counts(record, counts);
    }
}

void take_counts(ByteReader& bytes, CountsByColumn& columns) {
    for (auto left = bytes.get<std::size_t>(); left > 0; --left) {
        const std::string column(bytes.text());
        take_counts(bytes, columns[column]);
    }
}

/// As operator[], but with no new string for a key that is there.
template <typename Map>
auto& entry_of(Map& map, std::string_view key) {
    const auto found = map.find(key);
    return found != map.end() ? found->second : map[std::string(key)];
}

void add_counts(Counts& counts, const Counts& more) {
    for (const auto& [name, count] : more) {
        counts[name] += count;
    }
}

void add_counts(CountsByColumn& columns, const CountsByColumn& more) {
    for (const auto& [column, counts] : more) {
        add_counts(columns[column], counts);
    }
}

} // namespace

std::size_t Tally::count(const Flag& flag) const {
    const auto found = by_flag.find(flag.code);
    return found != by_flag.end() ? found->second : 0;
}

std::size_t Tally::waived(const Flag& flag) const {
    const auto found = by_waived.find(flag.code);
    return found != by_waived.end() ? found->second : 0;
}

Counts Tally::classes_of(std::string_view column) const {
    const auto found = by_class.find(column);
    return found != by_class.end() ? found->second : Counts{};
}

void Tally::add(std::int64_t row, const SiteResult& result) {
    ++sites;
    const Status status = result.flags.status();
    ++by_status[static_cast<std::size_t>(status)];
    for (const Flag* flag : result.flags.raised()) {
        ++entry_of(by_flag, flag->code);
    }
    for (const Flag* flag : result.flags.waived()) {
        ++entry_of(by_waived, flag->code);
    }
    for (const auto& [column, value] : result.classes) {
        ++entry_of(entry_of(by_class, column), value);
    }
    for (const auto& [column, value] : result.labels) {
        ++by_label[column][value];
    }
    if (result.elevation_cell > coarse_cell) {
        ++on_coarse_ground;
        coarsest_cell = std::max(coarsest_cell, result.elevation_cell);
    }
    input_use.add(result.input_use);
    if (status == Status::failed) {
        first_failures[row] = fmt::format("site {}: {}", quote(result.id), result.message);
        keep_first(first_failures);
    }
}

void Tally::add(const Tally& other) {
    sites += other.sites;
    for (std::size_t i = 0; i < by_status.size(); ++i) {
        by_status[i] += other.by_status[i];
    }
    add_counts(by_flag, other.by_flag);
    add_counts(by_waived, other.by_waived);
    add_counts(by_class, other.by_class);
    add_counts(by_label, other.by_label);
    on_coarse_ground += other.on_coarse_ground;
    coarsest_cell = std::max(coarsest_cell, other.coarsest_cell);
    input_use.add(other.input_use);
    first_failures.insert(other.first_failures.begin(), other.first_failures.end());
    keep_first(first_failures);
}

void Tally::put(std::string& record) const {
    const auto put_all = [&record](const auto&... values) { (sitehazard::put(record, values), ...); };
    put_all(sites, by_status, on_coarse_ground, coarsest_cell, input_use, first_failures.size());
    put_counts(record, by_flag);
    put_counts(record, by_waived);
    put_counts(record, by_class);
    put_counts(record, by_label);
    for (const auto& [row, text] : first_failures) {
        put_all(row);
        put_text(record, text);
    }
}

Tally Tally::take(ByteReader& bytes) {
    const auto take_all = [&bytes]<typename... T>(T&... values) { ((values = bytes.get<T>()), ...); };
    Tally tally;
    std::size_t failures = 0;
    take_all(tally.sites, tally.by_status, tally.on_coarse_ground, tally.coarsest_cell, tally.input_use, failures);
    take_counts(bytes, tally.by_flag);
    take_counts(bytes, tally.by_waived);
    take_counts(bytes, tally.by_class);
    take_counts(bytes, tally.by_label);
    for (; failures > 0; --failures) {
        const auto row = bytes.get<std::int64_t>();
        tally.first_failures[row] = bytes.text();
    }
    return tally;
}

std::vector<std::pair<std::string, std::size_t>> RunSummary::counts() const {
    return {{"sites", tally.sites},
            {"ok", tally.count(Status::ok)},
            {"partial", tally.count(Status::partial)},
            {"failed", tally.count(Status::failed)},
            {"computed", tally.sites - reused},
            {"reused", reused}};
}

} // namespace sitehazard
