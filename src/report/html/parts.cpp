#include "report/html/parts.hpp"

#include "base/table.hpp"
#include "base/text.hpp"
#include "model/geometry/lines.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <cctype>

namespace sitehazard {
namespace {

std::string shown_files(const std::vector<std::string>& files) {
    constexpr std::size_t most = 3;
    std::string list;
    for (std::size_t i = 0; i < std::min(files.size(), most); ++i) {
        append_item(list, shown_name(files[i]), ", ");
    }
    return files.size() > most ? fmt::format("{} and {} more", list, counted(files.size() - most)) : list;
}

/// Users' text for a string of a style sheet, which nothing in it can end.
std::string css_text(std::string_view text) {
    std::string safe;
    for (const char c : first_bytes(text, 40)) {
        const auto byte = static_cast<unsigned char>(c);
        safe += byte >= 0x80 || std::isalnum(byte) != 0 ? std::string(1, c) : fmt::format("\\{:x} ", byte);
    }
    return safe;
}

} // namespace

Point eastward(Point position) {
    return {position.x < 0 ? position.x + 360 : position.x, position.y};
}

Rings eastward_path(std::string_view path) {
    Rings rings = parse_path(path);
    std::transform(rings.begin(), rings.end(), rings.begin(), eastward);
    return rings;
}

const Rings& built_in_coast() {
    static const Rings coast = [] {
        Rings all;
        for (const TableRow& row : built_in_table("report/coast.csv")) {
            const Rings own = eastward_path(row.text("path"));
            all.insert(all.end(), own.begin(), own.end());
        }
        return all;
    }();
    return coast;
}

View run_view(const RunFacts& run) {
    View layers;
    for (const LayerFacts& layer : run.layers) {
        layers.add({{"name", layer.name.find_first_of(".0123456789") == std::string::npos ? heading_of(layer.name)
                                                                                          : layer.name},
                    {"files", shown_files(layer.files)},
                    {"date", layer.modified.empty() ? "Unknown" : date_text(layer.modified)},
                    {"fingerprint", layer.fingerprint},
                    {"credit", layer.credit}});
    }
    return {{"id", run.id},
            {"date", date_text(run.started)},
            {"job", shown_name(run.job)},
            {"has_layers", !layers.empty()},
            {"layers", layers}};
}

View notices_view(const std::vector<Notice>& notices) {
    View list;
    for (const Notice& notice : notices) {
        list.add({{"words", notation(without_secrets(notice.text))}});
    }
    return list;
}

View title_block_view(const TitleBlock& block) {
    View fields;
    for (const TitleBlockField& field : title_block_fields) {
        fields.add({{"label", field.label}, {"value", block.*field.text}});
    }
    return {{"fields", fields}, {"job_number", css_text(block.job_number)}};
}

View headline_view(std::string_view label, std::string_view value, std::string_view note) {
    return {{"label", notation(label)},
            {"value", value},
            {"lacking", false},
            {"notes", View().add({{"words", notation(note)}})}};
}

} // namespace sitehazard
