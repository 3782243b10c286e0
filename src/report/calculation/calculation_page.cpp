#include "report/calculation/calculation_page.hpp"

#include "report/calculation/drawings.hpp"
#include "report/html/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <span>

namespace sitehazard {
namespace {

/// A calculator's notation, in which Greek letters are spelt out.
View formula_view(std::string_view text) {
    static const std::map<std::string_view, std::string_view> letters{
        {"alpha", "α"}, {"beta", "β"},  {"gamma", "γ"},  {"delta", "δ"}, {"Delta", "Δ"}, {"epsilon", "ε"},
        {"eta", "η"},   {"theta", "θ"}, {"lambda", "λ"}, {"mu", "μ"},    {"nu", "ν"},    {"xi", "ξ"},
        {"pi", "π"},    {"rho", "ρ"},   {"sigma", "σ"},  {"tau", "τ"},   {"phi", "φ"},   {"psi", "ψ"}};
    std::string lettered;
    while (!text.empty()) {
        std::size_t size = 0;
        while (size < text.size() && std::isalpha(static_cast<unsigned char>(text[size])) != 0) {
            ++size;
        }
        const std::string_view word = text.substr(0, std::max<std::size_t>(size, 1));
        lettered += letters.contains(word) ? letters.at(word) : word;
        text.remove_prefix(word.size());
    }
    return notation(lettered);
}

View quantity_view(const Quantity& quantity) {
    return {{"key", quantity.key},
            {"meaning", formula_view(quantity.meaning)},
            {"formula", formula_view(quantity.formula)},
            {"reference", quantity.reference},
            {"value", quantity.shown()},
            {"is_word", !quantity.word.empty()},
            {"unit", quantity.unit},
            {"remark", quantity.remark()},
            {"overridden", quantity.source == Source::imposed}};
}

View quantity_views(std::span<const Quantity> quantities) {
    View list;
    for (const Quantity& quantity : quantities) {
        list.add(quantity_view(quantity));
    }
    return list;
}

/// So many of a table's columns, from the first given.
View quantity_table_view(const QuantityTable& table, std::size_t first, std::size_t count) {
    View rows;
    View overrides;
    for (const QuantityTable::Row& row : table.rows) {
        View cells;
        for (const Quantity& cell : std::span(row.cells).subspan(first, count)) {
            cells.add(
                {{"value", cell.shown()}, {"remark", cell.remark()}, {"overridden", cell.source == Source::imposed}});
            if (cell.source == Source::imposed) {
                overrides.add(fmt::format("{}: {}", cell.path(), cell.remark()));
            }
        }
        rows.add({{"name", row.name}, {"cells", cells}});
    }
    return {{"caption", table.caption},
            {"columns", quantity_views(std::span(table.columns).subspan(first, count))},
            {"rows", rows},
            {"overrides", overrides}};
}

View calculation_parts_view(const std::vector<CalculationPart>& parts) {
    View list;
    for (const CalculationPart& part : parts) {
        View tables;
        for (const QuantityTable& table : part.tables) {
            constexpr std::size_t most_columns = 8; // that fit across a page; a wider table is cut into even parts
            const std::size_t width = table.columns.size();
            const std::size_t slices = (width + most_columns - 1) / most_columns;
            for (std::size_t i = 0; i < slices; ++i) {
                const std::size_t first = i * width / slices;
                tables.add(quantity_table_view(table, first, (i + 1) * width / slices - first));
            }
        }
        list.add({{"heading", part.heading},
                  {"has_lines", !part.lines.empty()},
                  {"lines", quantity_views(part.lines)},
                  {"tables", tables}});
    }
    return list;
}

View sentence_views(const std::vector<std::string>& sentences) {
    View list;
    for (const std::string& sentence : sentences) {
        list.add({{"words", notation(sentence)}});
    }
    return list;
}

View summary_view(const CalculationSummary& summary) {
    View heads;
    for (const std::string& head : summary.heads) {
        heads.add({{"head", head}});
    }
    View rows;
    for (const std::vector<std::string>& row : summary.rows) {
        View cells;
        for (const std::string& cell : std::span(row).subspan(1)) {
            cells.add({{"value", cell}});
        }
        rows.add({{"label", notation(row.front())}, {"cells", cells}});
    }
    return {{"title", summary.title}, {"has_heads", !heads.empty()}, {"heads", heads}, {"has_rows", !rows.empty()},
            {"rows", rows},           {"text", summary.text}};
}

} // namespace

View calculation_view(const Calculation& calculation) {
    View summaries;
    for (const CalculationSummary& summary : calculation.summaries) {
        summaries.add(summary_view(summary));
    }
    View drawings;
    for (const Drawing& drawing : calculation.drawings) {
        drawings.add(drawing_view(drawing));
    }
    return {{"method", calculation.method},
            {"summaries", summaries},
            {"has_drawings", !drawings.empty()},
            {"drawings", drawings},
            {"site", calculation.site},
            {"verdict", notation(calculation.verdict)},
            {"governs", notation(calculation.governs)},
            {"has_governs", !calculation.governs.empty()},
            {"warnings", sentence_views(calculation.warnings)},
            {"results", quantity_views(calculation.results)},
            {"inputs", calculation_parts_view(calculation.inputs)},
            {"steps", calculation_parts_view(calculation.steps)},
            {"notes", sentence_views(calculation.notes)}};
}

std::string calculation_html(const Calculation& calculation, const RunFacts& run) {
    const std::string& title = calculation.title.empty() ? calculation.method : calculation.title;
    RunFacts dated = run;
    dated.started = calculation.worked_on;
    return render_page("case", title,
                       {{"calculation", calculation_view(calculation)},
                        {"subtitle", calculation.title.empty() ? "" : calculation.method},
                        {"title_block", title_block_view(calculation.title_block)},
                        {"run", run_view(dated)}});
}

} // namespace sitehazard
