#include "report/in_browser.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

using ::testing::ContainsRegex;

class PagesInBrowser : public InBrowser {
protected:
    Browser& open_site(const std::string& id, const std::vector<std::string>& more = {}) const {
        std::vector<std::string> arguments{"site", "job.toml", "--id", id, "--html", "site.html", "--overwrite"};
        arguments.insert(arguments.end(), more.begin(), more.end());
        printed(arguments);
        browser().open(path("site.html"));
        return browser();
    }
};

TEST_F(PagesInBrowser, TheHarnessHearsErrorsAndRequests) {
    write("faulty.html", "<img src='absent.png'><script>undefinedFunction()</script>");
    browser().open(path("faulty.html"));
    EXPECT_THAT(browser().take_faults(), AllOf(::testing::Contains(HasSubstr("A request for file:")),
                                               ::testing::Contains(HasSubstr("undefinedFunction"))));
}

TEST_F(PagesInBrowser, ASitePageShowsItsWorkingAndPrintsToA4) {
    write_job();
    Browser& page = open_site("top", {"--set", "ms_s=0.9"});
    EXPECT_THAT(page.text("header"),
                AllOf(HasSubstr("Site top"), HasSubstr("1 Ridge Road"), ContainsRegex("Run id\\s+20")));
    // 45 m/s x M_z of about 0.97 x M_t of 1.356 is about 59 m/s.
    EXPECT_THAT(page.text(".headlines"), AllOf(HasSubstr("Specific design"), HasSubstr("from the W\n")));
    EXPECT_THAT(page.text("#summary table"), AllOf(HasSubstr("was 1.000"), HasSubstr("Given: --set")));
    EXPECT_EQ(page.count(".rose .petal"), 8);
    EXPECT_EQ(page.count("#terrain path.ring"), 8 * 5);
    EXPECT_EQ(page.count(".plan .counts"), 2);
    for (const char* kind : {"own", "too_low", "too_steep", "no_height", "too_far"}) {
        EXPECT_EQ(page.count(fmt::format(".plan .{}", kind)), 1) << kind;
    }
    EXPECT_EQ(page.count(".profiles .surface"), 8);
    EXPECT_THAT(page.evaluate("document.querySelector('#topography svg').textContent").get<std::string>(),
                AllOf(HasSubstr("Crest"), HasSubstr("Toe"), ContainsRegex("H = (59|60)\\.")));
    EXPECT_EQ(page.count("#earthquake .wide .curve"), 2);
    EXPECT_THAT(page.text("#sources"), ContainsRegex("ground.tif[^E]*[0-9]+ [A-Z][a-z]+ 20[0-9][0-9]"));

    // North is up: the buildings that count lie above the site.
    EXPECT_LT(page.evaluate("document.querySelector('.plan .counts').getBBox().y"),
              page.evaluate("document.querySelector('.plan .site').getBBox().y"));

    const std::string pdf = page.call("Page.printToPDF", {{"preferCSSPageSize", true}}).at("data");
    EXPECT_THAT(pdf, ::testing::StartsWith("JVBER")); // "%PDF"
    // A4 less its margins is 688 pixels wide, and nothing may be cut off.
    page.call("Emulation.setEmulatedMedia", {{"media", "print"}});
    EXPECT_EQ(page.evaluate("document.body.style.width = '688px', [...document.querySelectorAll('table, figure')]"
                            ".filter((one) => one.getBoundingClientRect().right > 689).length"),
              0);
    page.call("Emulation.setEmulatedMedia", {{"media", ""}});
}

TEST_F(PagesInBrowser, ALongCalculationKeepsWithinThePage) {
    printed({"assess", project_path("configs/cases/isa_lower_hutt.toml"), "--html", "case.html"});
    browser().open(path("case.html"));
    EXPECT_THAT(browser().text(".verdict"), HasSubstr("%NBS"));
    EXPECT_GT(browser().count("table.list"), 5);
    EXPECT_EQ(
        browser().evaluate(
            "[...document.querySelectorAll('.scroll')].filter((one) => one.scrollWidth > one.clientWidth).length"),
        0);
}

/// The height in pixels of the smallest text that a figure shows.
constexpr const char* smallest_figure_text =
    "Math.min(...[...document.querySelectorAll('svg text')].filter((one) => one.getBoundingClientRect().width > 0)"
    ".map((one) => parseFloat(getComputedStyle(one).fontSize) * Math.hypot(one.getScreenCTM().a, "
    "one.getScreenCTM().b)))";

TEST_F(PagesInBrowser, PagesAndTheirFiguresCanBeReadOnAPhone) {
    write_job();
    browser().resize(Browser::phone);
    const auto expect_readable = [](const char* page) {
        EXPECT_THAT(browser().overflow(), ::testing::IsEmpty()) << page;
        EXPECT_GT(browser().count("svg text"), 0) << page;
        EXPECT_GE(browser().evaluate(smallest_figure_text).get<double>(), 9) << page;
    };
    open_site("top");
    expect_readable("site");
    for (const char* name : {"isa_lower_hutt", "bracing_subfloor_house", "urm_cashmere_torsion"}) {
        printed(
            {"assess", project_path(fmt::format("configs/cases/{}.toml", name)), "--html", "case.html", "--overwrite"});
        browser().open(path("case.html"));
        expect_readable(name);
    }
}

TEST_F(PagesInBrowser, TheKeyboardLeadsFromAnIndexToASiteAndBackToItsRow) {
    write_job();
    printed({"site", "job.toml", "--where", "lot IN ('top', 'flat')", "--html", "pages"});
    Browser& page = browser();
    page.resize(Browser::phone);
    page.open(path("pages/index.html"));
    EXPECT_THAT(page.overflow(), ::testing::IsEmpty());
    const auto follow_link = [&](int tabs) {
        for (int i = 0; i < tabs; ++i) {
            page.press("Tab");
        }
        EXPECT_EQ(page.evaluate("getComputedStyle(document.activeElement).outlineStyle"), "solid");
        page.open(path("pages/") + page.evaluate("document.activeElement.getAttribute('href')").get<std::string>());
    };
    follow_link(3); // the list, its first site, its second
    EXPECT_EQ(page.text("h1"), "3 Plain Place");
    follow_link(1);
    EXPECT_THAT(page.text("tr:target"), HasSubstr("3 Plain Place"));
}

TEST_F(PagesInBrowser, TheHillFormulaThatAppliedIsMarked) {
    write_job();
    // The ridge's sides are 1 in 4, too gentle for a peak zone. Even 22.5° off its line they are over 0.05.
    Browser& page = open_site("top");
    const std::string applied =
        page.evaluate("[...document.querySelectorAll('.formulas .applied')].map((one) => one.innerText).join('\\n')");
    EXPECT_THAT(applied, AllOf(ContainsRegex("General[^\n]*Applied to every direction"), Not(HasSubstr("Peak"))));
    EXPECT_THAT(page.text(".formulas"), HasSubstr("Peak"));
    EXPECT_THAT(open_site("flat").text(".formulas .applied"),
                AllOf(HasSubstr("no feature is in reach"), HasSubstr("every direction")));
}

TEST_F(PagesInBrowser, MarkupInIdsAndAddressesStaysText) {
    write_job();
    Browser& page = open_site(markup_id);
    EXPECT_EQ(page.text("h1"), markup_address);
    EXPECT_THAT(page.text(".subtitle"), HasSubstr("Site " + markup_id));
    EXPECT_THAT(page.text(".kept"), HasSubstr(markup_address));
    EXPECT_THAT(page.text("#sources"), HasSubstr("Synthetic <parcels>"));
    EXPECT_EQ(page.count("img, #x, script"), 0);

    printed({"site", "job.toml", "--where", "address LIKE '<img%'", "--html", "pages"});
    page.open(path("pages/index.html"));
    EXPECT_EQ(page.text("tbody a"), markup_address);
    EXPECT_EQ(page.text("tbody small"), markup_id);
    EXPECT_EQ(page.count("img, #x, script"), 0);
}

} // namespace
} // namespace sitehazard::testing
