#include "sites/joins/joined_table.hpp"

#include "base/text.hpp"

namespace sitehazard {

std::shared_ptr<Joins> open_joins(const std::vector<JoinJob>& jobs, Notices& notices) {
    auto joins = std::make_shared<Joins>();
    for (const JoinJob& job : jobs) {
        joins->push_back(std::make_unique<Join>(job, notices));
    }
    return joins;
}

void load_joins(Joins& joins, const Box& area) {
    for (const auto& join : joins) {
        join->load(area);
    }
}

JoinedTable::JoinedTable(FeatureReader& sites, std::shared_ptr<Joins> joins, const std::string& id)
    : sites_(&sites), joins_(std::move(joins)), keys_(joins_->size()) {
    for (std::size_t i = 0; i < joins_->size(); ++i) {
        const JoinJob& job = (*joins_)[i]->job();
        const std::string asked_by = job.source.at("on");
        if (!job.on.empty()) {
            keys_[i] = select(job.on, asked_by, i);
        } else if (!job.key.empty()) {
            const std::string& column = sites.find_field(job.key) ? job.key : id;
            if (column.empty()) {
                throw JobError(
                    "{}: is missing, and the sites have no id and no column {}. Name the column to match. {}", asked_by,
                    quote(job.key), suggest(job.key, sites.field_names()));
            }
            keys_[i] = select_from(ColumnRef::own, column, asked_by);
        }
    }
}

ColumnRef JoinedTable::select_from(std::size_t join, std::string_view name, const std::string& asked_by) {
    if (join == ColumnRef::own) {
        const std::size_t place = sites_->select(name, asked_by);
        return {join, place, sites_->fields()[sites_->find_field(name).value_or(0)]};
    }
    Join& table = *(*joins_)[join];
    const std::size_t place = table.select(name, asked_by);
    return {join, place, table.fields()[place]};
}

ColumnRef JoinedTable::select(const std::string& name, const std::string& asked_by, std::size_t join_count) {
    std::vector<std::pair<std::size_t, std::string>> holders;
    std::vector<std::string> columns = sites_->field_names();
    if (sites_->find_field(name)) {
        holders.emplace_back(ColumnRef::own, "sites");
    } else if (name.starts_with("sites.")) {
        return select_from(ColumnRef::own, name.substr(name.find('.') + 1), asked_by);
    }
    for (std::size_t i = 0; i < join_count; ++i) {
        const Join& join = *(*joins_)[i];
        if (holders.empty() && name.starts_with(join.job().name + ".") && !join.reader().find_field(name)) {
            return select_from(i, name.substr(name.find('.') + 1), asked_by);
        }
        // A join's key only repeats the column that it was matched with.
        const bool repeats = !holders.empty() && name_key(name) == name_key(join.job().key);
        if (join.reader().find_field(name) && !repeats) {
            holders.emplace_back(i, join.job().name);
        }
        const std::vector<std::string> more = join.reader().field_names();
        columns.insert(columns.end(), more.begin(), more.end());
    }
    if (holders.size() > 1) {
        throw JobError("{}: more than one table has a column {}. Write {} or {}.", asked_by, quote(name),
                       quote(holders[0].second + "." + name), quote(holders[1].second + "." + name));
    }
    if (holders.empty() && join_count > 0) {
        throw JobError("{}: neither the sites nor their joins have a column {}. {}", asked_by, quote(name),
                       suggest(name, columns));
    }
    return select_from(holders.empty() ? ColumnRef::own : holders[0].first, name, asked_by);
}

JoinedRow JoinedTable::row(const Feature* feature, Point centre, const Rings& parcel) const {
    JoinedRow row{feature};
    for (std::size_t i = 0; i < joins_->size(); ++i) {
        const Join& join = *(*joins_)[i];
        const std::size_t start = row.cells.size();
        const Cell key = join.by_key() && (feature == nullptr || feature->problem.empty()) ? row[keys_[i]] : Cell{};
        JoinedRow::Part& part = row.parts.emplace_back(JoinedRow::Part{Match::unmatched, start});
        part.match =
            join.by_key() ? join.find(key, row.cells, part.map) : join.find(centre, parcel, row.cells, part.map);
    }
    return row;
}

bool JoinedTable::keys_need_position() const {
    return std::any_of(keys_.begin(), keys_.end(),
                       [this](const ColumnRef& key) { return key.is_joined() && !(*joins_)[key.join]->by_key(); });
}

} // namespace sitehazard
