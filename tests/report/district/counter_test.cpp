#include "report/district/district_in_browser.hpp"

#include "base/csv.hpp"

namespace sitehazard::testing {
namespace {

/// The page as an officer uses it: search, answer and lists.
class DistrictCounterInBrowser : public DistrictInBrowser {
protected:
    /// A synthetic result. 139 St Gerard's Way stands before number 9, and 1,200 sites of Long Road need an engineer.
    Browser& open_streets() {
        std::string table =
            "site_id,status,flags,longitude,latitude,wind_zone,vsit_max,vsit_dir,mt_s,soil_class,address,lot\n"
            "a,ok,,175.000,-40,Extra high,52,S,1.3,C,139 St Gerard's Way,Lot 1 DP 500\n"
            "b,ok,,175.001,-40,Medium,35,S,1,B,9 St Gerard's Way,Lot 2 DP 500\n"
            "c,ok,,175.002,-40,High,40,S,1,E,\"5 Ōtaki Street, Northend\",\n"
            "d,ok,,175.003,-40,Low,30,S,1,C,\"5 Ōtaki Street, Southend\",77 Postal Lane\n"
            "+e,ok,,175.004,-40,Low,30,S,1,E,\"=1+1, \"\"x\"\"\",\n";
        for (int i = 1; i <= 1200; ++i) {
            table += fmt::format("r{0},ok,,{1},-40.001,Specific design,{2},S,1.71,C,{0} Long Road,\n", i,
                                 175 + i * 1e-5, 70 - i * 0.01);
        }
        write("streets.csv", table);
        return open_district("streets.csv");
    }

    static std::vector<std::vector<std::string>> rows_of(const std::string& csv) {
        std::vector<std::vector<std::string>> rows;
        CsvReader reader(csv, ',');
        for (std::vector<std::string> cells; reader.next(cells);) {
            rows.push_back(cells);
        }
        return rows;
    }
};

TEST_F(DistrictCounterInBrowser, AnAddressGivesItsOwnZoneInViewAtAnyWidth) {
    for (const Browser::Screen screen : {Browser::desktop, Browser::phone}) {
        browser().resize(screen);
        Browser& page = open_streets();
        EXPECT_TRUE(page.in_view("#search")) << screen.width;
        for (const char* typed : {"9 St Gerard's Way", "9 saint gerards way"}) {
            page.submit("#search", typed);
            EXPECT_EQ(page.text("#site h2"), "9 St Gerard's Way");
            EXPECT_THAT(page.text("#site .answer"), ContainsRegex("Wind zone\\s+Medium\\s+Soil class\\s+B"));
            EXPECT_TRUE(page.in_view("#site h2") && page.in_view("#site .answer")) << screen.width;
        }
        page.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true))");
        EXPECT_THAT(page.overflow(), IsEmpty()) << screen.width;
        EXPECT_GT(page.evaluate("document.querySelector('#engineer .reasons').offsetWidth"), 300) << screen.width;
    }
}

TEST_F(DistrictCounterInBrowser, SearchNeverChoosesAmongSeveralAndAFailureClearsTheSite) {
    Browser& page = open_streets();
    page.submit("#search", "139 St Gerard's Way");
    page.submit("#search", "5 Otaki St");
    EXPECT_EQ(page.count("#site h2"), 0);
    EXPECT_EQ(page.text("#search-status"), "2 sites match. Choose one.");
    EXPECT_EQ(page.evaluate("byId('search').ariaExpanded"), "true");
    page.press("ArrowDown");
    page.press("ArrowDown");
    EXPECT_THAT(
        page.evaluate("byId(byId('search').getAttribute('aria-activedescendant')).innerText").get<std::string>(),
        HasSubstr("Southend"));
    page.press("Enter");
    EXPECT_EQ(page.text("#site h2"), "5 Ōtaki Street, Southend");
    EXPECT_EQ(page.evaluate("byId('search').ariaExpanded"), "false");

    page.submit("#search", "8 St Gerard's Way");
    EXPECT_THAT(page.text("#search-status"), HasSubstr("No site matches"));
    EXPECT_EQ(page.count("#site h2, #site .answer, #site table, #map path"), 0);
    EXPECT_EQ(page.evaluate("location.hash"), "");

    page.submit("#search", "lot 2 dp 500");
    EXPECT_EQ(page.text("#site h2"), "9 St Gerard's Way");

    page.submit("#search", "77 Postal Lane"); // in a kept column, and no site's own
    EXPECT_EQ(page.count("#matches li"), 1);
    EXPECT_EQ(page.count("#site h2"), 0);

    page.submit("#search", "Long Road");
    EXPECT_EQ(page.text("#search-status"), "1,200 sites match. Choose one.");
    page.wait_until("(byId('matches').scrollTop = 1e6, byId('matches').children.length === 1200)");
    page.click("#matches li:last-child");
    EXPECT_THAT(page.text("#site h2"), HasSubstr(" Long Road"));
}

TEST_F(DistrictCounterInBrowser, ALinkAndTheBackButtonLeadToASite) {
    Browser& page = open_streets();
    page.open(path("district.html") + "#id=a&theme=soil_class");
    EXPECT_EQ(page.text("#site h2"), "139 St Gerard's Way");
    EXPECT_THAT(page.text("#legend"), HasSubstr("very soft soil"));
    page.submit("#search", "b");
    page.click("nav a");
    EXPECT_EQ(page.evaluate("location.hash"), "#id=b&theme=soil_class");
    page.evaluate("history.back()");
    page.wait_until("districtPage.site.id === 'a'");
    EXPECT_THAT(page.text("#site .answer"), HasSubstr("Extra high"));
    page.open(path("district.html") + "#id=gone");
    EXPECT_THAT(page.text("#site"), HasSubstr("does not hold"));
}

TEST_F(DistrictCounterInBrowser, ListsAreWholeFilteredAndSafeInASpreadsheet) {
    Browser& page = open_streets();
    EXPECT_THAT(page.text("#engineer tbody tr"), HasSubstr("the hill raises a southerly by 71 %"));
    EXPECT_EQ(page.text("#engineer [data-part=range]"), "1 to 20 of 1,202");
    page.click("#engineer [data-part=next]");
    EXPECT_THAT(page.text("#engineer tbody tr"), ::testing::StartsWith("21\t21 Long Road"));

    const std::string csv = page.download("#engineer [data-part=download]");
    ASSERT_THAT(csv, ::testing::StartsWith("\xef\xbb\xbflist,rank,site_id,label,"));
    const auto rows = rows_of(csv);
    ASSERT_EQ(rows.size(), 1 + 1202U);
    EXPECT_THAT(std::span(rows[1200]).first(4), ElementsAre("engineer", "1200", "r1200", "1200 Long Road"));
    EXPECT_THAT(std::span(rows[1202]).first(4), ElementsAre("engineer", "1202", "'+e", "'=1+1, \"x\""));
    EXPECT_EQ(rows[1202][7], "-40.000000");

    page.evaluate("(one => (one.value = 'Very soft soil', one.dispatchEvent(new Event('input'))))"
                  "(document.querySelector('#engineer [data-part=topic]'))");
    EXPECT_EQ(page.count("#engineer tbody tr"), 2);
    page.fill("#engineer [data-part=text]", "otaki");
    EXPECT_THAT(page.text("#engineer tbody"), ::testing::StartsWith("1,201\t5 Ōtaki Street, Northend"));
    EXPECT_EQ(rows_of(page.download("#engineer [data-part=download]")).size(), 2U);
}

TEST_F(DistrictCounterInBrowser, TheKeyboardReachesEverythingInFewPresses) {
    Browser& page = open_streets();
    page.press("Tab");
    EXPECT_EQ(focused(), "search");
    int presses = 1;
    for (; focused() != "map" && presses < 10; ++presses) {
        page.press("Tab");
    }
    EXPECT_EQ(page.evaluate("getComputedStyle(byId('map')).outlineWidth"), "3px");
    page.evaluate("districtPage.map.setView([-40, 175.001], 57, {animate: false}), 0");
    page.press("Enter");
    EXPECT_EQ(page.text("#site h2"), "9 St Gerard's Way");

    const std::string in_list = "document.activeElement.closest('#engineer tbody') !== null";
    for (; !page.evaluate(in_list).get<bool>() && presses < 100; ++presses) {
        page.press("Tab");
    }
    EXPECT_LT(presses, 40);
    page.press("End");
    page.press("ArrowUp");
    page.press("Tab");
    EXPECT_EQ(page.evaluate(in_list), false);
    page.press("Tab", true);
    page.press("Enter");
    EXPECT_EQ(page.text("#site h2"), "5 Ōtaki Street, Northend");
    EXPECT_EQ(focused(), "site");
    page.press("/");
    EXPECT_EQ(focused(), "search");
}

TEST_F(DistrictCounterInBrowser, TheBasisIsAtTheTopAndTheOfferedCommandKeepsIt) {
    browser().resize(Browser::phone);
    Browser& page = open_town("[report]\ntitle = 'Example wind zones'\norganisation = 'Example City Council'\n",
                              {"--set", "height=30", "--set", "soil_class=D"});
    EXPECT_EQ(page.text("h1"), "Example wind zones");
    EXPECT_TRUE(page.in_view("#basis") && page.in_view("#search"));
    EXPECT_THAT(page.text("#basis"), AllOf(ContainsRegex("Set for this run Roof height 30 m; .*class D"),
                                           HasSubstr("by the calculated speed"), HasSubstr("AS/NZS 1170.2:2021"),
                                           HasSubstr("NZS 1170.5"), HasSubstr("Importance level 2")));
    page.submit("#search", "3 Plain Pl");
    EXPECT_EQ(all_text("#site .command:last-child"),
              fmt::format("sitehazard site {} --id=flat --set height=30 --set soil_class=D --html site.html",
                          path("job.toml")));
    // 45 m/s x M_z of 1.12 on grass at 30 m is just over 50 m/s. At the job's own 5 m it would be High.
    EXPECT_THAT(page.text("#site .answer"), HasSubstr("Extra high"));
    EXPECT_THAT(page.overflow(), IsEmpty());
    EXPECT_THAT(page.text("#cautions"), Not(ContainsRegex("[a-z]_[a-z]")));
}

TEST_F(DistrictCounterInBrowser, TheOtherCriteriaStandUnderTheAddressEvenInAPublicLayer) {
    FeatureFile(path("flood.gpkg"), 2193, {}).add(box_wkt(home + crest + Point{-295, 0}, 30, 100));
    FeatureFile(path("faults.gpkg"), 2193, {"$name"})
        .add(fmt::format("LINESTRING ({0} {1}, {0} {2})", home.x + crest.x + 1720, home.y - 900, home.y + 900),
             {"Example Fault"});
    write_job("climate_zone = 3\n[layers.active_faults]\npath = 'faults.gpkg'\nfield = 'name'\n"
              "[layers.determinations]\npath = 'findings.gpkg'\n"
              "[[joins]]\nname = 'flood'\ntitle = '1 % flood'\npath = 'flood.gpkg'\nshare = true\n");
    printed({"determine", "job.toml", "--id", "flat", "--set", "wind_zone=Very high", "--author", "A. Engineer",
             "--reference", "RC-12"});
    for (const std::string columns : {"public", "all"}) {
        SCOPED_TRACE(columns);
        printed({"run", "job.toml", "-o", columns + ".gpkg", "--columns", columns}, 3);
        Browser& page = open_district(columns + ".gpkg", {"--no-background"});
        EXPECT_THAT(page.text("#basis"), HasSubstr("Roof height 5 m"));
        page.submit("#search", "2 beach st"); // its west half is in the flood; the water, 10 m up, is a lake
        EXPECT_THAT(page.text("#site .answer"), ContainsRegex("Exposure zone\\s+C.*Climate zone\\s+3"));
        EXPECT_THAT(page.text("#site .hazard-maps"), ContainsRegex("1 % flood\\s+Mapped on 50 % of the parcel"));
        page.submit("#search", "3 plain pl");
        EXPECT_THAT(page.text("#site .answer .wind"), HasSubstr("Very high"));
        EXPECT_THAT(page.text("#site .determined"), ContainsRegex("RC-12, by A. Engineer.*Wind zone: Very high"));
        EXPECT_THAT(page.text("#site .hazard-maps"), HasSubstr("Not mapped here"));
    }
    EXPECT_THAT(browser().text("#site .determined"), HasSubstr("(was High)"));
    EXPECT_THAT(browser().text("#site"), HasSubstr("Example Fault, 1.0 km E"));
}

TEST_F(DistrictCounterInBrowser, ATrimmedResultGivesAPageThatSaysWhatItLacks) {
    FeatureFile(path("few.gpkg"), 2193, {"$site_id", "$status", "$wind_zone"})
        .add(box_wkt(home + crest, 30, 30), {"a", "ok", "Specific design"});
    Browser& page = open_district("few.gpkg");
    EXPECT_THAT(last_log, HasSubstr("no column vsit_max"));
    EXPECT_THAT(page.text("#lacking"), AllOf(HasSubstr("flags"), HasSubstr("vsit_max"), Not(HasSubstr("wind_zone"))));
    EXPECT_THAT(page.text("main"), Not(HasSubstr("No site has a flag")));
    page.submit("#search", "a");
    EXPECT_THAT(page.text("#site"), AllOf(HasSubstr("Specific design"), HasSubstr("Needs an engineer")));
    EXPECT_EQ(painted(MapLayer::sites, from_crest({})), "59,15,86,255");
}

} // namespace
} // namespace sitehazard::testing
