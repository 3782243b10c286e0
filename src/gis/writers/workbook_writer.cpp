#include "base/files/file.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/table/text_sheet.hpp"
#include "gis/writers/table_writer.hpp"

#include <cpl_vsi.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <filesystem>

namespace sitehazard {
namespace {

/// The length of the UTF-8 character at the start of a text. 0 if it is malformed, or is half of a UTF-16 pair.
std::size_t character_size(std::string_view text) {
    const auto byte = [text](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
    const unsigned lead = byte(0);
    if (lead < 0x80) {
        return 1;
    }
    const auto size = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(lead)));
    for (std::size_t i = 1; i < size; ++i) {
        if ((byte(i) & 0xC0U) != 0x80) {
            return 0;
        }
    }
    // The Unicode Standard's table 3-7.
    const bool too_low = lead < 0xC2 || (lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xF0 && byte(1) < 0x90);
    const bool too_high = lead > 0xF4 || (lead == 0xED && byte(1) > 0x9F) || (lead == 0xF4 && byte(1) > 0x8F);
    return too_low || too_high ? 0 : size;
}

/// Text as a workbook holds it, cut to fit a cell. What XML cannot hold is written _xHHHH_ (ECMA-376 part 1,
/// 22.9.2.19), as is the first underscore of text that looks so already. Bytes that are no character become U+FFFD.
std::string workbook_text(std::string_view text) {
    std::string held;
    while (!text.empty()) {
        const std::size_t size = character_size(text);
        const auto first = static_cast<unsigned char>(text.front());
        std::string next(size > 0 ? text.substr(0, size) : "\uFFFD");
        if ((first < ' ' && first != '\t' && first != '\n') || starts_with_workbook_escape(text)) {
            next = fmt::format("_x{:04X}_", first);
        } else if (next == "\xEF\xBF\xBE" || next == "\xEF\xBF\xBF") {
            next = next.back() == '\xBE' ? "_xFFFE_" : "_xFFFF_";
        }
        if (held.size() + next.size() > longest_workbook_text) {
            break;
        }
        held += next;
        text.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return held;
}

/// One sheet, streamed a row at a time. Text is always stored as text, so none is ever run as a formula.
class WorkbookWriter final : public TableWriter {
public:
    explicit WorkbookWriter(const TablePlan& plan)
        : path_(plan.path), shown_path_(plan.shown_path), folder_(std::filesystem::path(path_).parent_path()) {
        lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = folder_.data()};
        options.use_zip64 = plan.rows * plan.schema.fields.size() > cells_in_plain_zip ? LXW_TRUE : LXW_FALSE;
        book_.reset(workbook_new_opt(path_.c_str(), &options));
        sheet_ = book_ ? workbook_add_worksheet(book_.get(), plan.schema.layer.c_str()) : nullptr;
        check(sheet_ != nullptr);
        for (const auto& [key, value] : plan.metadata) {
            workbook_set_custom_property_string(book_.get(), key.c_str(), value.c_str());
        }
        lxw_format* bold = workbook_add_format(book_.get());
        format_set_bold(bold);
        text_format_ = workbook_add_format(book_.get());
        format_set_num_format(text_format_, "@"); // so that it is still text after someone edits the cell
        const auto count = static_cast<lxw_col_t>(plan.schema.fields.size());
        for (lxw_col_t i = 0; i < count; ++i) {
            const Field& field = plan.schema.fields[i];
            const std::size_t letters = std::max(field.name.size() + 2, std::min<std::size_t>(plan.sizes[i].bytes, 40));
            const double least = field.type == FieldType::degrees ? 13 : 8;
            worksheet_set_column(sheet_, i, i, std::max(least, static_cast<double>(letters) + 2), nullptr);
        }
        for (lxw_col_t i = 0; i < count; ++i) {
            put_text(i, plan.schema.fields[i].name, bold);
        }
        worksheet_freeze_panes(sheet_, 1, 1);
        worksheet_autofilter(sheet_, 0, 0, static_cast<lxw_row_t>(plan.rows), count - 1);
    }

    void add(std::string_view /*wkb*/, std::string_view cells) override {
        constexpr double exact_below = 1e15; // a spreadsheet keeps fifteen digits
        ++row_;
        ByteReader reader(cells);
        for (lxw_col_t i = 0; !reader.done(); ++i) {
            const Cell cell = get_cell(reader);
            const auto* real = std::get_if<double>(&cell);
            const auto* integer = std::get_if<std::int64_t>(&cell);
            const double number =
                real != nullptr ? *real : (integer != nullptr ? static_cast<double>(*integer) : no_value);
            if (std::abs(number) < (real != nullptr ? infinity : exact_below)) {
                check(worksheet_write_number(sheet_, row_, i, number, nullptr) == LXW_NO_ERROR);
            } else if (!std::holds_alternative<std::monostate>(cell)) {
                put_text(i, to_text(cell), text_format_);
            }
        }
        check(std::ferror(sheet_->optimize_tmpfile) == 0);
    }

    void finish() override {
        lxw_worksheet_write_single_row(sheet_);
        check(std::fflush(sheet_->optimize_tmpfile) == 0 && std::ferror(sheet_->optimize_tmpfile) == 0);
        const auto row_bytes = static_cast<vsi_l_offset>(ftello(sheet_->optimize_tmpfile));
        check(workbook_close(book_.release()) == LXW_NO_ERROR);
        // The library packs its working files without asking whether the disk took all of them.
        const ErrorTrap quiet;
        constexpr std::string_view ending = "</worksheet>";
        const std::string sheet = "/vsizip/{" + path_ + "}/xl/worksheets/sheet1.xml";
        const VsiFile file = open_vsi(sheet);
        std::string tail(1 << 16, '\0');
        check(file && VSIFSeekL(file.get(), row_bytes, SEEK_SET) == 0);
        std::string rest;
        while (const std::size_t got = VSIFReadL(tail.data(), 1, tail.size(), file.get())) {
            rest.append(tail, 0, got);
        }
        check(rest.ends_with(ending));
    }

private:
    static constexpr std::size_t cells_in_plain_zip = 40'000'000; // which holds 4 GB

    void put_text(lxw_col_t column, std::string_view text, lxw_format* format) {
        const bool is_plain = std::all_of(text.begin(), text.end(), [](char c) { return c >= ' ' && c <= '~'; }) &&
                              text.find("_x") == std::string_view::npos;
        const std::string fitting = is_plain ? std::string(text.substr(0, longest_workbook_text)) : workbook_text(text);
        // A cell in the text format shows only hash marks beyond 255 letters.
        format = format == text_format_ && fitting.size() > 255 ? nullptr : format;
        check(worksheet_write_string(sheet_, row_, column, fitting.c_str(), format) == LXW_NO_ERROR);
    }

    void check(bool succeeded) const {
        if (!succeeded) {
            fail_to_write(shown_path_, errno != 0 ? errno : EIO);
        }
    }

    std::string path_;
    std::string shown_path_;
    std::string folder_;
    std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_{nullptr, lxw_workbook_free};
    lxw_worksheet* sheet_ = nullptr;
    lxw_format* text_format_ = nullptr;
    lxw_row_t row_ = 0;
};

} // namespace

std::unique_ptr<TableWriter> workbook_writer(const TablePlan& plan) {
    return std::make_unique<WorkbookWriter>(plan);
}

} // namespace sitehazard
