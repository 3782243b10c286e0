#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace sitehazard {

/// What a template is filled from: text, a truth, a list, or named members. Empty text and an empty list are false.
class View {
public:
    struct Member;

    View() = default;
    View(std::string text) : text_(std::move(text)) {}
    View(std::string_view text) : text_(text) {}
    View(const char* text) : text_(text) {}
    View(bool truth) : text_(truth ? "true" : "") {}
    View(double) = delete; // a number needs its decimals chosen
    View(std::initializer_list<Member> members);

    View& set(std::string_view name, View value);
    /// Appends to this list.
    View& add(View item);

    [[nodiscard]] const std::string& text() const { return text_; }
    /// The items of a list, or the values of the members.
    [[nodiscard]] const std::vector<View>& items() const { return items_; }
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] bool empty() const { return text_.empty() && items_.empty(); }

private:
    std::string text_;
    std::vector<std::string> names_;
    std::vector<View> items_;
};

struct View::Member {
    std::string_view name;
    View value;
};

/// Our own text as runs for the partial `notation`, with what follows the underscore of "M_z,cat" as a subscript.
/// Only a single letter takes one, so that "hazard_factor" stays as it is.
View notation(std::string_view text);

/// A whole page: the template `body` of data/templates inside the frame that all pages share. The templates escape
/// every value, apart from the program's own styles and scripts.
std::string render_page(std::string_view body, std::string_view title, View view);

/// JSON that can stand inside a script element, whatever its strings hold.
std::string script_safe(std::string_view json);

} // namespace sitehazard
