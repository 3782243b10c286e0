#include "base/cell.hpp"

#include "base/value.hpp"

#include <array>

namespace sitehazard {
namespace {

enum class Tag : std::uint8_t { empty, integer, real, text };

} // namespace

void put_cell(std::string& record, const Cell& cell) {
    if (const auto* real = std::get_if<double>(&cell); real != nullptr && known(*real)) {
        std::array<char, 1 + sizeof(double)> tagged{static_cast<char>(Tag::real)};
        std::memcpy(&tagged[1], real, sizeof(double));
        put(record, tagged);
    } else if (const auto* text = std::get_if<std::string_view>(&cell); text != nullptr && !text->empty()) {
        record.push_back(static_cast<char>(Tag::text));
        put_text(record, *text);
    } else if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
        record.push_back(static_cast<char>(Tag::integer));
        put(record, *integer);
    } else {
        record.push_back(static_cast<char>(Tag::empty));
    }
}

Cell get_cell(ByteReader& reader) {
    switch (reader.get<Tag>()) {
    case Tag::integer:
        return reader.get<std::int64_t>();
    case Tag::real:
        return reader.get<double>();
    case Tag::text:
        return reader.text();
    case Tag::empty:
        break;
    }
    return {};
}

std::string to_text(const Cell& cell) {
    if (const auto* text = std::get_if<std::string_view>(&cell)) {
        return std::string(*text);
    }
    if (const auto* integer = std::get_if<std::int64_t>(&cell)) {
        return std::to_string(*integer);
    }
    if (const auto* real = std::get_if<double>(&cell)) {
        return fmt::format("{}", *real);
    }
    return {};
}

} // namespace sitehazard
