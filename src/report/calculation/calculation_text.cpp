#include "report/calculation/calculation_text.hpp"

#include "base/text.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sitehazard {
namespace {

constexpr std::size_t calculation_width = 116;
using TextGrid = std::vector<std::vector<std::string>>;

std::size_t letters_in(std::string_view text) {
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

/// `lead`, then the text wrapped to the page and indented to `indent`.
std::string hanging(const std::string& lead, std::string text, std::size_t indent) {
    text = without_controls(std::move(text));
    std::string out = without_controls(lead);
    std::size_t used = letters_in(out);
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find(' ', start), text.size());
        const std::string_view word = std::string_view(text).substr(start, end - start);
        if (used > indent && used + 1 + letters_in(word) > calculation_width) {
            out += '\n';
            used = 0;
        }
        const std::size_t gap = used < indent ? indent - used : std::min<std::size_t>(used, 1);
        out.append(gap, ' ').append(word);
        used += gap + letters_in(word);
        start = end + 1;
    }
    return out + '\n';
}

std::string method_of(const Quantity& quantity) {
    std::string text = quantity.formula;
    if (!quantity.reference.empty()) {
        append_item(text, "(" + quantity.reference + ")", " ");
    }
    return text;
}

std::string quantity_line(const Quantity& quantity, bool with_method) {
    constexpr std::size_t indent = 48;
    const std::string remark = quantity.remark();
    const bool own_line = with_method && !quantity.formula.empty();
    const std::string cited = with_method && !own_line && !quantity.reference.empty() ? " " + method_of(quantity) : "";
    std::string text = hanging(fmt::format("{} {:<26} {:>11} {}", quantity.source == Source::imposed ? '*' : ' ',
                                           quantity.path(), quantity.shown(), quantity.unit),
                               quantity.meaning + cited + (remark.empty() ? "" : " <" + remark + ">"), indent);
    return own_line ? text + hanging("", method_of(quantity), indent + 2) : text;
}

/// Columns that do not fit go below, with the first column again.
std::string grid_text(const TextGrid& grid) {
    std::vector<std::size_t> widths(grid.front().size());
    for (const std::vector<std::string>& row : grid) {
        for (std::size_t c = 0; c < row.size(); ++c) {
            widths[c] = std::max(widths[c], letters_in(row[c]));
        }
    }
    std::string text;
    for (std::size_t first = 1, end = 1; first < widths.size(); first = end) {
        for (std::size_t used = 4 + widths[0];
             end < widths.size() && (end == first || used + 2 + widths[end] <= calculation_width); ++end) {
            used += 2 + widths[end];
        }
        for (const std::vector<std::string>& row : grid) {
            std::string line = "    " + row[0] + std::string(widths[0] - letters_in(row[0]), ' ');
            for (std::size_t c = first; c < end; ++c) {
                line.append(2 + widths[c] - letters_in(row[c]), ' ').append(row[c]);
            }
            line.erase(line.find_last_not_of(' ') + 1);
            text += line.empty() ? "" : without_controls(line) + '\n';
        }
        text += '\n';
    }
    return text;
}

/// A row for each quantity, with its unit beside its key.
TextGrid transposed(TextGrid grid) {
    for (std::size_t c = 0; c < grid[0].size(); ++c) {
        grid[0][c] += grid[1][c].empty() ? "" : " (" + grid[1][c] + ")";
    }
    grid.erase(grid.begin() + 1);
    TextGrid turned(grid.front().size());
    for (const std::vector<std::string>& row : grid) {
        for (std::size_t c = 0; c < row.size(); ++c) {
            turned[c].push_back(row[c]);
        }
    }
    return turned;
}

std::string table_text(const QuantityTable& table) {
    TextGrid grid{{""}, {""}};
    std::string legend;
    for (const Quantity& column : table.columns) {
        grid[0].push_back(column.key);
        grid[1].push_back(column.unit);
        const std::string method = method_of(column);
        legend +=
            hanging("    " + column.key,
                    column.meaning + (column.formula.empty() ? "" : ":") + (method.empty() ? "" : " " + method), 28);
    }
    for (const QuantityTable::Row& row : table.rows) {
        std::vector<std::string>& cells = grid.emplace_back(std::vector{row.name});
        for (const Quantity& cell : row.cells) {
            const bool noted = cell.source == Source::imposed || known(cell.replaced);
            const bool tagged = !noted && !cell.remark().empty();
            cells.push_back((noted ? "*" : "") + cell.shown() +
                            (tagged ? fmt::format(" <{}>", origin_name(cell.source)) : ""));
            legend += noted ? hanging("    *", cell.path() + ": " + cell.remark(), 6) : "";
        }
    }
    const bool turn = table.columns.size() > table.rows.size() && table.columns.size() > 6;
    return "\n  " + table.caption + "\n" + grid_text(turn ? transposed(grid) : grid) + legend;
}

std::string title_line(const std::string& heading) {
    return "\n" + without_controls(heading) + "\n" + std::string(letters_in(heading), '-') + "\n";
}

std::string parts_text(const std::vector<CalculationPart>& parts) {
    std::string text;
    for (const CalculationPart& part : parts) {
        if (!part.heading.empty()) {
            text += title_line(part.heading);
        } else if (!text.empty()) {
            text += '\n';
        }
        for (const Quantity& line : part.lines) {
            text += quantity_line(line, true);
        }
        for (const QuantityTable& table : part.tables) {
            text += table_text(table);
        }
    }
    return text;
}

std::string bullets(const std::string& heading, const std::vector<std::string>& items) {
    std::string text = items.empty() ? "" : title_line(heading);
    for (const std::string& item : items) {
        text += hanging("  -", item, 4);
    }
    return text;
}

std::string summary_text(const CalculationSummary& summary) {
    std::string text = title_line(summary.title);
    if (summary.heads.empty()) {
        for (const std::vector<std::string>& row : summary.rows) {
            text += hanging("    " + row.front(), row.back(), 48);
        }
    } else {
        TextGrid grid{summary.heads};
        grid.insert(grid.end(), summary.rows.begin(), summary.rows.end());
        text += grid_text(grid);
        text.pop_back();
    }
    return summary.text.empty() ? text : text + hanging("", summary.text, 4);
}

} // namespace

std::string title_block_text(const TitleBlock& block) {
    std::string text;
    for (const TitleBlockField& field : title_block_fields) {
        text += hanging(fmt::format("{}:", field.label), block.*field.text, 12);
    }
    return text;
}

std::string calculation_text(const Calculation& calculation) {
    const auto labelled = [](const std::string& label, const std::string& words) {
        return words.empty() ? "" : hanging(label, words, 9);
    };
    std::string text = calculation.title.empty() ? "" : hanging("", calculation.title, 0);
    text += calculation.method + "\n" + labelled("Site:", calculation.site);
    if (!calculation.worked_on.empty()) {
        text +=
            "\n" + title_block_text(calculation.title_block) + hanging("Run on:", date_text(calculation.worked_on), 12);
    }
    text += title_line("Inputs") + parts_text(calculation.inputs) + parts_text(calculation.steps);
    for (const CalculationSummary& summary : calculation.summaries) {
        text += summary_text(summary);
    }
    text += title_line("Result");
    for (const Quantity& result : calculation.results) {
        text += quantity_line(result, false);
    }
    text += "\n" + labelled("Governs:", calculation.governs) + labelled("Verdict:", calculation.verdict);
    return text + bullets("Warnings", calculation.warnings) + bullets("Notes", calculation.notes);
}

} // namespace sitehazard
