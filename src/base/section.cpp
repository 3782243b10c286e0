#include "base/section.hpp"

#include "base/error.hpp"
#include "base/number.hpp"
#include "base/text.hpp"

#include <toml++/toml.h>

#include <sstream>

namespace sitehazard {
namespace {

constexpr std::ptrdiff_t most_dots = 2000; // on a line. Each can nest a table, and the parser recurses on them

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        lines.push_back(text.substr(start, end - start));
        start = end + 1;
    }
    return lines;
}

std::string syntax_remedy(std::string_view line) {
    const auto has = [line](std::string_view part) { return line.find(part) != std::string_view::npos; };
    if (has("\u201c") || has("\u201d") || has("\u2018") || has("\u2019")) {
        return "Replace the curly quotes with straight ones.";
    }
    if (has("\u00a0")) {
        return "Replace the no-break space with an ordinary one.";
    }
    if (has("\\")) {
        return "Write paths with forward slashes, or in single quotes.";
    }
    return "Write each key once, as key = value, with text in quotes and numbers with a decimal point.";
}

toml::table parse_toml(std::string text, const std::string& path) {
    if (text.find('\n') == std::string::npos) {
        std::replace(text.begin(), text.end(), '\r', '\n');
    }
    const std::vector<std::string_view> lines = lines_of(text);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (std::count(lines[i].begin(), lines[i].end(), '.') > most_dots) {
            throw JobError("{}:{}: the line has more than {} dots. Break a long list over several lines.", path, i + 1,
                           most_dots);
        }
    }
    try {
        return toml::parse(text, path);
    } catch (const toml::parse_error& error) {
        const std::size_t number = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
        throw JobError("{}:{}: {} is not valid TOML ({}). {}", path, number, quote(trim(lines[number - 1])),
                       error.description(), syntax_remedy(lines[number - 1]));
    }
}

} // namespace

struct Section::Node {
    std::shared_ptr<const toml::table> document;
    std::string file;
    const toml::table* table = nullptr;

    [[nodiscard]] const toml::node* get(const std::string& key) const {
        return table != nullptr ? table->get(key) : nullptr;
    }
};

Section Section::parse(std::string text, const std::string& path) {
    const auto document = std::make_shared<const toml::table>(parse_toml(std::move(text), path));
    Section root;
    root.node_ = std::make_shared<const Node>(Node{document, path, document.get()});
    return root;
}

bool Section::present() const {
    return node_->table != nullptr;
}

std::vector<std::string> Section::keys() const {
    std::vector<std::string> all;
    if (present()) {
        for (const auto& entry : *node_->table) {
            all.emplace_back(entry.first.str());
        }
    }
    return all;
}

bool Section::has(const std::string& key) const {
    return node_->get(key) != nullptr;
}

bool Section::has_text(const std::string& key) const {
    return has(key) && node_->get(key)->is_string();
}

bool Section::has_table(const std::string& key) const {
    return has(key) && node_->get(key)->is_table();
}

void Section::allow(const std::vector<std::string>& known_keys) const {
    for (const std::string& key : keys()) {
        if (std::find(known_keys.begin(), known_keys.end(), key) == known_keys.end()) {
            fail(key, "unknown key. " + suggest(key, known_keys));
        }
    }
}

Section Section::table(const std::string& key) const {
    const toml::node* node = node_->get(key);
    Section inner;
    inner.name_ = name_.empty() ? key : name_ + "." + key;
    if (node != nullptr && !node->is_table()) {
        fail(key, fmt::format("must be a table. Write [{}] on a line of its own, with its keys below.", inner.name_));
    }
    inner.node_ =
        std::make_shared<const Node>(Node{node_->document, node_->file, node != nullptr ? node->as_table() : nullptr});
    return inner;
}

std::vector<Section> Section::tables(const std::string& key) const {
    std::vector<Section> all;
    const toml::node* node = node_->get(key);
    if (node == nullptr) {
        return all;
    }
    const std::string full = name_.empty() ? key : name_ + "." + key;
    if (!node->is_array() || (!node->as_array()->empty() && !node->is_array_of_tables())) {
        fail(key, fmt::format("must be a list of tables. Write [[{}]], with double brackets, above each.", full));
    }
    for (const toml::node& item : *node->as_array()) {
        Section& inner = all.emplace_back();
        inner.name_ = fmt::format("{}[{}]", full, all.size());
        inner.node_ = std::make_shared<const Node>(Node{node_->document, node_->file, item.as_table()});
    }
    return all;
}

std::vector<double> Section::numbers(const std::string& key, Range range) const {
    const toml::node* node = node_->get(key);
    if (node == nullptr || !node->is_array()) {
        return node != nullptr ? std::vector{number(key, range, no_value)} : std::vector<double>{};
    }
    std::vector<double> all;
    for (const toml::node& item : *node->as_array()) {
        try {
            if (!item.is_number()) {
                throw ValueError("it must be a number, without quotes.");
            }
            all.push_back(read_number(item.value_or(no_value), range));
        } catch (const ValueError& error) {
            fail(key, fmt::format("item {}: {}", all.size() + 1, error.what()));
        }
    }
    return all;
}

std::string Section::text(const std::string& key) const {
    const toml::node* node = node_->get(key);
    if (node != nullptr && node->is_integer()) {
        return std::to_string(node->as_integer()->get());
    }
    if (node != nullptr && node->is_date()) {
        const toml::date date = node->as_date()->get();
        return fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day);
    }
    if (node != nullptr && (!node->is_string() || trim(node->as_string()->get()).empty())) {
        fail(key, "must be text in quotes, and not empty. Remove the key if it is not wanted.");
    }
    return node != nullptr ? std::string(trim(node->as_string()->get())) : "";
}

std::vector<std::string> Section::texts(const std::string& key) const {
    const toml::node* node = node_->get(key);
    if (node == nullptr || !node->is_array()) {
        return node != nullptr ? std::vector{text(key)} : std::vector<std::string>{};
    }
    std::vector<std::string> all;
    for (const toml::node& item : *node->as_array()) {
        if (!item.is_string() || trim(item.as_string()->get()).empty()) {
            fail(key, "each item of the list must be text in quotes, and not empty.");
        }
        all.emplace_back(trim(item.as_string()->get()));
    }
    return all;
}

double Section::number(const std::string& key, Range range, double otherwise) const {
    return has(key) ? value(key, [range](const Cell& cell) { return read_number(cell, range); }) : otherwise;
}

bool Section::boolean(const std::string& key, bool otherwise) const {
    const toml::node* node = node_->get(key);
    if (node != nullptr && !node->is_boolean()) {
        fail(key, "must be true or false, without quotes.");
    }
    return node != nullptr ? node->as_boolean()->get() : otherwise;
}

std::optional<std::size_t> Section::choice(const std::string& key, std::span<const std::string> choices) const {
    if (!has(key)) {
        return {};
    }
    const std::string given = text(key);
    for (std::size_t i = 0; i < choices.size(); ++i) {
        if (name_key(choices[i]) == name_key(given)) {
            return i;
        }
    }
    fail(key, fmt::format("{} is not known. {}", quote(given), suggest(given, choices)));
}

double Section::value(const std::string& key, const std::function<double(const Cell&)>& parse) const {
    const toml::node* node = node_->get(key);
    try {
        if (node != nullptr && node->is_string()) {
            return parse(std::string_view(node->as_string()->get()));
        }
        if (node != nullptr && node->is_number()) {
            return parse(node->value_or(no_value));
        }
    } catch (const ValueError& error) {
        fail(key, error.what());
    }
    fail(key, "must be one number, or one word in quotes.");
}

std::string Section::line_of(const std::string& key) const {
    const toml::node* node = has(key) ? node_->get(key) : node_->table;
    const std::size_t line = node != nullptr ? node->source().begin.line : 0;
    return line > 0 ? fmt::format("{}:{}", node_->file, line) : node_->file;
}

void Section::fail(const std::string& key, std::string_view problem) const {
    throw JobError("{}: {}{}{}: {}", line_of(key), name_, name_.empty() ? "" : ".", key, problem);
}

std::string Section::json() const {
    std::ostringstream text;
    if (present()) {
        text << toml::json_formatter(*node_->table);
    }
    return present() ? text.str() : "{}";
}

} // namespace sitehazard
