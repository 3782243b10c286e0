#include "job/tables/catalogue.hpp"

#include "base/csv.hpp"
#include "base/number.hpp"
#include "base/text.hpp"
#include "job/tables/cells.hpp"

#include <algorithm>
#include <array>

namespace sitehazard {
namespace {

using ColumnKind = ColumnRule::Kind;

/// Whether a name fits any of some patterns between bars, in each of which one * stands for anything.
bool fits_pattern(std::string_view name, std::string_view patterns) {
    return std::ranges::any_of(parts_between(patterns, '|'), [name](std::string_view pattern) {
        const std::size_t star = pattern.find('*');
        return star == std::string_view::npos
                   ? name == pattern
                   : name.starts_with(pattern.substr(0, star)) && name.ends_with(pattern.substr(star + 1));
    });
}

/// From half the least to twice the greatest, or for a position 3 degrees wider.
Range widened_range(std::string_view column, Range seen) {
    if (column == "lon" || column == "lat") {
        return {std::floor(seen.min) - 3, std::ceil(seen.max) + 3};
    }
    return {seen.min * (seen.min > 0 ? 0.5 : 2), seen.max * (seen.max > 0 ? 2 : 0.5)};
}

/// What our own values show of a column.
ColumnRule rule_from_values(const std::string& name, const std::vector<TableRow>& rows) {
    ColumnRule rule{name};
    if (fits_pattern(name, "evidence|note|source|reason|basis|also|meaning")) {
        rule.may_be_blank = true;
        return rule;
    }
    Range seen{infinity, -infinity};
    bool are_numbers = true;
    bool are_digits = true;
    for (const TableRow& row : rows) {
        const std::string& text = row.text(name);
        rule.may_be_blank = rule.may_be_blank || text.empty();
        if (!text.empty()) {
            are_numbers = are_numbers && known(row.number(name));
            are_digits = are_digits && text.size() == 1;
            seen = {std::fmin(seen.min, row.number(name)), std::fmax(seen.max, row.number(name))};
            rule.has_lists = rule.has_lists || text.find('|') != std::string::npos;
            const std::vector<std::string> words = parts_between(text, '|');
            rule.words.insert(words.begin(), words.end());
        }
    }
    if (name == "path") {
        return {name, ColumnKind::path};
    }
    if (are_numbers && !rule.words.empty()) {
        return {.name = name,
                .kind = ColumnKind::number,
                .may_be_blank = rule.may_be_blank,
                .is_whole = are_digits,
                .range = are_digits ? seen : widened_range(name, seen)};
    }
    rule.kind = rule.words.empty() ? ColumnKind::text : ColumnKind::word;
    return rule;
}

/// The columns of a grid of zones each show only some of the zones.
void share_words(std::span<ColumnRule> columns) {
    for (std::size_t pass = 0; pass < columns.size(); ++pass) {
        for (ColumnRule& one : columns) {
            for (const ColumnRule& other : columns) {
                if (&one != &other && one.kind == ColumnKind::word && other.kind == ColumnKind::word &&
                    std::ranges::any_of(other.words, [&one](const auto& word) { return one.words.contains(word); })) {
                    one.words.insert(other.words.begin(), other.words.end());
                }
            }
        }
    }
}

void apply_allowance(std::string_view allowed, ColumnRule& rule) {
    if (const std::size_t dots = allowed.find(".."); dots != std::string_view::npos) {
        rule.range = {plain_number(allowed.substr(0, dots)), plain_number(allowed.substr(dots + 2))};
        rule.is_whole = rule.is_whole && !rule.name.starts_with("tc") && !rule.name.ends_with("_km");
    } else if (allowed == "text") {
        rule.kind = ColumnKind::text;
    } else {
        const std::vector<std::string> words = parts_between(allowed, '|');
        rule.kind = ColumnKind::word;
        rule.words = {words.begin(), words.end()};
    }
}

std::size_t least_key(const OurTable& table) {
    std::vector<std::string> keys(table.rows.size());
    for (std::size_t count = 1; count < table.columns.size(); ++count) {
        for (std::size_t i = 0; i < keys.size(); ++i) {
            keys[i] += table.rows[i].text(table.columns[count - 1].name) + '\n';
        }
        if (std::set(keys.begin(), keys.end()).size() == keys.size()) {
            return count;
        }
    }
    return 0;
}

/// `declared` is its row of data/tables.csv, or null.
OurTable our_table(const std::string& name, const TableRow* declared) {
    OurTable table{name};
    std::string_view text = embedded_file(table.file());
    table.rows = parse_table(text);
    for (; text.starts_with('#'); text.remove_prefix(text.find('\n') + 1)) {
        append_item(table.about, trim(text.substr(1, text.find('\n') - 1)), " ");
    }
    std::vector<std::string> header;
    CsvReader(text, ',').next(header);
    for (const std::string& column : header) {
        table.columns.push_back(rule_from_values(column, table.rows));
    }
    const bool has_key = declared != nullptr && known(declared->number("key"));
    table.key = has_key ? static_cast<std::size_t>(declared->number("key")) : least_key(table);
    share_words(std::span(table.columns).subspan(table.key));
    if (declared == nullptr) {
        return table;
    }
    if (const std::string& clause = declared->text("clause"); !clause.empty()) {
        table.about = clause + ". " + table.about;
    }
    const std::string& rows = declared->text("rows");
    table.rows_are = rows == "list" ? OurTable::Rows::list : (rows == "more" ? OurTable::Rows::more : table.rows_are);
    for (ColumnRule& rule : table.columns) {
        rule.is_optional = fits_pattern(rule.name, declared->text("optional"));
        rule.is_ordered = fits_pattern(rule.name, declared->text("ordered"));
        for (const std::string& entry : parts_between(declared->text("allowed"), ';')) {
            if (const std::size_t equals = entry.find('='); fits_pattern(rule.name, entry.substr(0, equals))) {
                apply_allowance(entry.substr(equals + 1), rule);
            }
        }
    }
    return table;
}

constexpr std::array<std::string_view, 4> evidence_names{"recalled or estimated", "our own judgement", "1 source",
                                                         "2 sources"};

/// How many rows have each strength of evidence, the weakest first. A row is as weak as its weakest part.
std::array<std::size_t, evidence_names.size()> evidence_counts(const OurTable& table) {
    const auto says = [](const std::string& text, std::string_view words) {
        return std::ranges::any_of(parts_between(words, '|'),
                                   [&text](const std::string& word) { return text.find(word) != std::string::npos; });
    };
    const std::string about = lower(table.about);
    const bool is_ours = says(about, "judgement|project's own|program's own|generated by");
    std::array<std::size_t, evidence_names.size()> counts{};
    for (const TableRow& row : table.rows) {
        const std::string text = row.cells.contains("evidence") ? lower(row.text("evidence")) : about;
        if (says(text, "recall|guess|estimate|inferred")) {
            ++counts[0];
        } else if (is_ours || !says(text, "source")) {
            ++counts[1];
        } else {
            ++counts[says(text, "1 source") || !says(text, " sources") ? 2 : 3];
        }
    }
    return counts;
}

std::vector<OurTable> list_our_tables() {
    const std::vector<TableRow> declarations = parse_table(embedded_file("tables.csv"));
    std::vector<OurTable> tables;
    for (const std::string_view file : embedded_names()) {
        const std::string name(file.substr(0, file.rfind('.')));
        const auto declared = std::ranges::find_if(
            declarations, [&name](const TableRow& row) { return fits_pattern(name, row.text("table")); });
        if (file.ends_with(".csv") && (declared == declarations.end() || declared->text("rows") != "none")) {
            tables.push_back(our_table(name, declared != declarations.end() ? &*declared : nullptr));
        }
    }
    const auto strength = [](const OurTable& table) {
        const auto counts = evidence_counts(table);
        const auto* const weakest = std::ranges::find_if(counts, [](std::size_t count) { return count > 0; });
        return std::tuple(weakest - counts.begin(),
                          -static_cast<double>(*weakest) / static_cast<double>(table.rows.size()), table.name);
    };
    std::ranges::sort(tables, {}, strength);
    return tables;
}

} // namespace

std::string OurTable::clause() const {
    const std::size_t end = std::min({about.find(": "), about.find(". "), about.size()});
    return about.substr(0, end == about.size() && about.ends_with('.') ? end - 1 : end);
}

std::string OurTable::evidence() const {
    const auto counts = evidence_counts(*this);
    std::string text;
    for (std::size_t i = 0; i < counts.size(); ++i) {
        if (counts[i] == rows.size()) {
            return std::string(evidence_names[i]);
        }
        if (counts[i] > 0) {
            append_item(text, fmt::format("{} ({} of {} rows)", evidence_names[i], counts[i], rows.size()), "; ");
        }
    }
    return text;
}

const std::vector<OurTable>& our_tables() {
    static const std::vector<OurTable> tables = list_our_tables();
    return tables;
}

} // namespace sitehazard
