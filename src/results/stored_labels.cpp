#include "results/stored_labels.hpp"

#include "hazards/catalogue.hpp"

namespace sitehazard {

std::vector<std::string> recorded_label(const RunRecord& record) {
    if (const auto one = record.settings.find("/sites/label"); one != record.settings.end()) {
        return {one->second};
    }
    std::vector<std::string> columns;
    for (;;) {
        const auto next = record.settings.find(fmt::format("/sites/label/{}", columns.size()));
        if (next == record.settings.end()) {
            return columns;
        }
        columns.push_back(next->second);
    }
}

StoredLabels::StoredLabels(const StoredResult& result) : result_(&result) {
    std::vector<std::string> kept = names_of_fields(result.fields());
    std::replace_if(
        kept.begin(), kept.end(), [](const std::string& name) { return find_column(name) != nullptr; }, "");
    const std::optional<RunRecord>& record = result.record();
    label_ = SiteLabel(record ? recorded_label(*record) : std::vector<std::string>(), kept);
}

std::string StoredLabels::operator[](std::size_t row) const {
    std::string label = label_.text([this, row](std::size_t column) { return result_->cell(row, column); });
    return label.empty() ? std::string(result_->id(row)) : label;
}

} // namespace sitehazard
