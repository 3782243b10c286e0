#include "base/date.hpp"
#include "base/text.hpp"
#include "base/version.hpp"
#include "report/site/criteria.hpp"
#include "report/statement/content.hpp"
#include "report/statement/site_maps.hpp"
#include "report/style/wording.hpp"

#include <fmt/core.h>

#include <array>

namespace sitehazard {
namespace {

constexpr Colour accent_colour = from_rgb(0x17466e);
constexpr Colour alert_colour = from_rgb(0xb4500f);
constexpr Colour rule_colour = from_rgb(0xd3d9e0);
constexpr Box text_area{{42, 34}, {PdfCanvas::size.x - 42, PdfCanvas::size.y - 28}};
constexpr double text_width = text_area.max.x - text_area.min.x;
constexpr double body_size = 8.6;
/// Of the usual size of type: a little over 6 points. The council's wording gives way before the type goes below it.
constexpr double least_legible = 0.72;

struct StatedSection {
    std::string heading;
    std::vector<StatedItem> items;
    bool is_list = true; ///< its items have bullets
};

/// Ending between words where it can, and with a mark if anything is left out.
std::string shortened_to(const std::string& text, std::size_t bytes) {
    if (text.size() <= bytes) {
        return text;
    }
    const std::string_view start = first_bytes(text, bytes);
    const std::size_t space = start.find_last_of(" \n");
    return std::string(start.substr(0, space != std::string_view::npos && space > bytes / 2 ? space : bytes)) + "…";
}

/// Sets a statement out down its page. Everything is measured at some scale of type before anything is drawn.
class StatementPage {
public:
    StatementPage(const SiteReport& report, const StatementSetting& setting)
        : report_(&report), setting_(&setting),
          canvas_("Site hazard statement: " + report.title(), report.letterhead.organisation),
          criteria_(stated_criteria(report.working)), sections_{{"Hazard maps", stated_hazard_maps(report)},
                                                                {"Engineer's determination",
                                                                 stated_determinations(report.working.result)},
                                                                {"Cautions for this site", stated_cautions(report)},
                                                                {"Basis", stated_basis(report, setting), false}} {}

    std::string pdf(Notices& notices) {
        const std::string whole(trim(report_->letterhead.wording));
        fit_wording(whole);
        if (spare() < 0) {
            is_run_in_ = true;
            fit_wording(whole);
            shrink_to_fit(0.02);
        }
        if (wording_ != whole) {
            notices.add("wording_cut", "report.wording does not fit on every statement. Where it does not, it is cut "
                                       "short, and the page says so. Shorten it.");
        }
        if (scale_ < least_legible) {
            notices.add("small_type", "Some statements have so much to say that their type is under 6 points.");
        }
        const double left_over = spare();
        is_drawing_ = true;
        set_out(left_over);
        return canvas_.finish();
    }

private:
    double spare() { return text_area.max.y - set_out(0); }

    bool shrink_to_fit(double least) {
        double room = spare();
        while (room < 0 && scale_ > least) {
            const double needed = std::sqrt(text_area.max.y / (text_area.max.y - room));
            scale_ = std::max(least, scale_ * std::clamp(needed, 0.8, 0.97));
            room = spare();
        }
        return room >= 0;
    }

    /// In the largest legible type that holds it, or else cut short.
    void fit_wording(const std::string& whole) {
        constexpr std::size_t never_fits = 20'000; // bytes
        scale_ = 1;
        wording_ = shortened_to(whole, never_fits);
        if (!shrink_to_fit(least_legible) || wording_ != whole) {
            cut_wording(whole);
        }
    }

    /// To the most that fits. Some is always kept, however full the page.
    void cut_wording(const std::string& whole) {
        const auto cut = [&whole](std::size_t bytes) {
            return bytes >= whole.size() ? whole
                                         : shortened_to(whole, bytes) +
                                               " [Cut short to fit the page. Ask the issuer for the whole wording.]";
        };
        std::size_t fits = 400;
        for (std::size_t too_long = wording_.size(); too_long > fits + 40;) {
            const std::size_t middle = (fits + too_long) / 2;
            wording_ = cut(middle);
            (spare() >= 0 ? fits : too_long) = middle;
        }
        wording_ = cut(fits);
    }

    /// Gives its height.
    double put(const Paragraph& text, Point corner, double width, TextStyle style) {
        style.size *= scale_;
        return is_drawing_ ? canvas_.write(text, corner, width, style) : canvas_.measure(text, width, style).y;
    }
    void line(const Paragraph& text, const TextStyle& style) {
        y_ += put(text, {text_area.min.x, y_}, text_width, style);
    }
    void block(const Box& box, Colour colour) {
        if (is_drawing_) {
            canvas_.fill(box, colour);
        }
    }
    void rule(double from, double to, double y, Colour colour = rule_colour, double weight = 0.5) {
        block({{from, y}, {to, y + weight}}, colour);
    }
    void gap(double points) { y_ += points * scale_; }

    /// Gives where it ends. Room that is `left_over` goes to the maps, and then above the signatures.
    double set_out(double left_over) {
        constexpr double most_stretch = 70;
        y_ = text_area.min.y;
        masthead();
        address();
        const double stretch = criteria_.empty() ? 0 : std::min(left_over / 2, most_stretch);
        criteria_and_maps(stretch);
        for (const StatedSection& one : sections_) {
            section(one);
        }
        gap(7);
        line({"", wording_}, {body_size - 0.6});
        gap(wording_.empty() ? 0 : 3);
        line({std::string(screening_caveat)}, {body_size - 1.2, print_grey});
        y_ += left_over - stretch;
        signatures();
        const std::string credits = stated_credits(report_->run);
        line({"", fmt::format("{}Made with sitehazard {}.", credits.empty() ? "" : "Data: " + credits + ". ",
                              program_version())},
             {6.3, print_grey});
        return y_;
    }

    void masthead() {
        constexpr Point logo_room{130, 44};
        constexpr double right_width = 160;
        const Letterhead& letterhead = report_->letterhead;
        Point logo;
        if (const Bitmap* bitmap = setting_->logo) {
            const Point size{static_cast<double>(bitmap->width), static_cast<double>(bitmap->height)};
            logo = size * std::min(logo_room.x / size.x, logo_room.y / size.y);
            if (is_drawing_) {
                canvas_.paint(*bitmap, {text_area.min, text_area.min + logo});
            }
            logo.x += 12;
        }
        const Point corner{text_area.min.x + logo.x, y_ + 3};
        const double width = text_width - logo.x - right_width - 8;
        double left = put({letterhead.organisation}, corner, width, {14, accent_colour});
        left += put({"", letterhead.title}, corner + Point{0, left}, width, {9.5, print_grey});
        const Point beside{text_area.max.x - right_width, corner.y + 2};
        double right = put({"Site hazard statement"}, beside, right_width, {12, accent_colour, Align::right});
        const TitleBlock& title = report_->title_block;
        right += put({"", date_text(title.date.empty() ? today() : title.date) +
                              (title.job_number.empty() ? "" : "\nJob " + title.job_number)},
                     beside + Point{0, right}, right_width, {body_size, print_grey, Align::right});
        y_ += std::max({logo.y, left + 3, right + 5}) + 6;
        rule(text_area.min.x, text_area.max.x, y_, accent_colour, 1.6);
        gap(10);
    }

    void banner(const Paragraph& text) {
        const TextStyle style{10.5, alert_colour};
        const double height = canvas_.measure(text, text_width - 16, {style.size * scale_}).y + 10;
        block({{text_area.min.x, y_}, {text_area.max.x, y_ + height}}, from_rgb(0xfdeedd));
        put(text, {text_area.min.x + 8, y_ + 5}, text_width - 16, style);
        y_ += height;
        gap(6);
    }

    void address() {
        constexpr std::size_t longest_name = 200;
        const SiteResult& result = report_->working.result;
        if (setting_->is_what_if) {
            banner({"WHAT IF: not the site as it is.", join(report_->what_if, "; ")});
        }
        line({shortened_to(report_->title(), longest_name)}, {18});
        std::vector<std::string> facts;
        if (!report_->label.empty() && !result.id.empty()) {
            facts.push_back("Site " + shortened_to(result.id, longest_name));
        }
        if (is_finite(result.position) && !(result.id.empty() && report_->label.empty())) {
            facts.push_back(position_text(result.position));
        }
        if (known(result.elevation)) {
            facts.push_back(fmt::format("Ground level {} m", fixed_number(result.elevation, 0)));
        }
        line({"", join(facts, "  ·  ")}, {body_size, print_grey});
        gap(9);
        if (result.flags.status() == Status::failed) {
            banner({"No result can be given for this site.", result.message});
        }
    }

    void criteria_and_maps(double stretch) {
        constexpr double map_width = 170;
        constexpr double least_height = 150;
        if (criteria_.empty()) {
            return;
        }
        const double top = y_;
        const double right = text_area.max.x - map_width - 16;
        const double padding = 3 * scale_ + stretch / static_cast<double>(2 * criteria_.size());
        for (const StatedCriterion& criterion : criteria_) {
            rule(text_area.min.x, right, y_);
            y_ += padding;
            y_ += criterion_row(criterion, right) + padding;
        }
        rule(text_area.min.x, right, y_);
        y_ = std::max(y_, top + least_height + stretch);
        if (is_drawing_) {
            draw_site_maps(canvas_, report_->working, {{text_area.max.x - map_width, top}, {text_area.max.x, y_}});
        }
    }

    /// Gives its height.
    double criterion_row(const StatedCriterion& criterion, double right) {
        const double name_width = 40 + 58 * scale_;
        const Point corner{text_area.min.x, y_ + 1.5 * scale_};
        double name = put({"", criterion.name}, corner, name_width - 4, {body_size + 0.4});
        name += put({"", criterion.standard}, corner + Point{0, name}, name_width - 4, {6.6, print_grey});
        const Point start{text_area.min.x + name_width, y_};
        const double indent = criterion.colour ? 12 * scale_ : 0;
        if (criterion.colour) {
            const Box swatch{start + Point{0, 3.6} * scale_, start + Point{8, 11.6} * scale_};
            block(swatch.grown({0.3, 0.3}), print_grey);
            block(swatch, *criterion.colour);
        }
        const bool lacks = criterion.value.empty();
        double value = put({lacks ? "No result" : criterion.value}, start + Point{indent, 0}, right - start.x - indent,
                           {10.8, lacks ? alert_colour : print_ink});
        value += put({"", criterion.meaning}, start + Point{0, value}, right - start.x, {7.8, print_grey});
        return std::max(name + 1.5 * scale_, value);
    }

    void section(const StatedSection& stated) {
        if (stated.items.empty()) {
            return;
        }
        gap(8);
        line({stated.heading}, {10, accent_colour});
        gap(1.5);
        if (is_run_in_) {
            std::string all;
            for (const StatedItem& item : stated.items) {
                append_item(all, item.text.lead + " " + item.text.rest, "  •  ");
            }
            line({"", all}, {body_size});
            return;
        }
        const double indent = stated.is_list ? 10 * scale_ : 0;
        const TextStyle style{stated.is_list ? body_size : body_size - 0.6};
        for (const StatedItem& item : stated.items) {
            if (stated.is_list && is_drawing_) {
                canvas_.disc(Point{text_area.min.x, y_} + Point{2.6, 6.3} * scale_, 2.1 * scale_,
                             item.is_marked ? alert_colour : from_rgb(0xa9b2bd));
            }
            y_ += put(item.text, {text_area.min.x + indent, y_}, text_width - indent, style);
            gap(1.5);
        }
    }

    void signatures() {
        const TitleBlock& title = report_->title_block;
        const std::array<std::pair<const char*, std::string>, 2> signers{
            {{"Issued by", title.author}, {"Checked by", title.checker}}};
        constexpr double between = 22;
        constexpr double width = (text_width - between) / 2;
        gap(8);
        double height = 22;
        for (const auto& signer : signers) {
            height = std::max(height, canvas_.measure({"", signer.second}, 0.42 * width, {body_size * scale_}).y + 1);
        }
        y_ += height;
        double x = text_area.min.x;
        for (const auto& [role, name] : signers) {
            put({"", name}, {x, y_ - canvas_.measure({"", name}, 0.42 * width, {body_size * scale_}).y - 1},
                0.42 * width, {body_size});
            for (const auto& [caption, share] : {std::pair{role, 0.42}, {"Signature", 0.38}, {"Date", 0.2}}) {
                rule(x, x + share * width - 5, y_, print_grey);
                put({"", caption}, {x, y_ + 1.5}, share * width, {6.6, print_grey});
                x += share * width;
            }
            x += between + 5;
        }
        gap(18);
    }

    const SiteReport* report_;
    const StatementSetting* setting_;
    PdfCanvas canvas_;
    std::vector<StatedCriterion> criteria_;
    std::vector<StatedSection> sections_;
    std::string wording_;
    double scale_ = 1;
    bool is_run_in_ = false; ///< whether each section is one paragraph
    bool is_drawing_ = false;
    double y_ = 0;
};

} // namespace

std::string statement_pdf(const SiteReport& report, const StatementSetting& setting, Notices& notices) {
    return StatementPage(report, setting).pdf(notices);
}

} // namespace sitehazard
