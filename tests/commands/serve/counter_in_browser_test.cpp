#include "commands/serve/served.hpp"
#include "report/in_browser.hpp"

namespace sitehazard::testing {
namespace {

class CounterInBrowser : public Serving<InBrowser> {
protected:
    void open_counter(Browser::Screen screen) {
        write_job();
        printed({"run", "job.toml"}, 3);
        serve();
        browser().resize(screen);
        browser().open(fmt::format("http://127.0.0.1:{}/", port));
    }

    static void wait_for(const std::string& selector, const std::string& words = "") {
        browser().wait_until(fmt::format("document.querySelector({})?.textContent.includes({}) && "
                                         "!document.querySelector('#what-if-outcome.working')",
                                         nlohmann::json(selector).dump(), nlohmann::json(words).dump()));
    }
    static void find(const std::string& typed, const std::string& address) {
        browser().submit("#search", typed);
        wait_for("#site h2", address);
        wait_for("#what-if-outcome .note");
    }
    static std::string compared(const std::string& column, int side) {
        return browser().text(fmt::format("#what-if-outcome [data-column={}] td:nth-of-type({})", column, side));
    }
    /// The path and query that a link leads to.
    static std::string target_of(const std::string& selector) {
        return browser().evaluate("(link => link.pathname + link.search)(document.querySelector('" + selector + "'))");
    }
    /// Where on the screen the map shows a point so many metres east and north of the site.
    static Point on_map(Point metres) {
        const nlohmann::json at = browser().evaluate(fmt::format(
            "(({{map, site}}) => map.latLngToContainerPoint([site.latitude + {} / 111000, site.longitude + {} / 85400])"
            ".add((box => [box.x, box.y])(map.getContainer().getBoundingClientRect())))(districtPage)",
            metres.y, metres.x));
        return {at["x"], at["y"]};
    }

    void answer_a_ratepayer(Browser::Screen screen) {
        open_counter(screen);
        find("3 plain pl", "3 Plain Place");
        // Region NZ2 has 45 m/s. On level grass that is 41 m/s at a height of 5 m, and 50.4 m/s at 30 m.
        EXPECT_THAT(browser().text("#site .answer"), HasSubstr("High"));
        EXPECT_TRUE(browser().in_view("#site .answer"));
        EXPECT_THAT(text_of_pdf(get(target_of("#statement")).body),
                    AllOf(HasSubstr("3 Plain Place"), Not(HasSubstr("WHAT IF"))));

        browser().click("#what-if > summary");
        browser().submit("#what-if-height", "30");
        wait_for("#before-and-after");
        EXPECT_TRUE(browser().in_view("#before-and-after [data-column=wind_zone]"));
        EXPECT_EQ(compared("wind_zone", 1), "High");
        EXPECT_EQ(compared("wind_zone", 2), "Extra high");
        EXPECT_THAT(browser().text("#what-if-command"),
                    HasSubstr("sitehazard determine job.toml --id=flat --set height=30 --author"));
        EXPECT_THAT(browser().overflow(), ::testing::IsEmpty());
        const std::string statement = target_of("#what-if-statement");
        EXPECT_EQ(browser().evaluate("fetch('" + statement + "').then((reply) => reply.headers.get('content-type'))"),
                  "application/pdf");
        EXPECT_THAT(text_of_pdf(get(statement).body),
                    AllOf(HasSubstr("3 Plain Place"), HasSubstr("WHAT IF"), HasSubstr("Roof height set to 30 m"),
                          HasSubstr("Extra high")));

        browser().open(browser().evaluate("document.querySelector('#what-if-link').textContent"));
        wait_for("#before-and-after");
        EXPECT_EQ(browser().text("#site h2"), "3 Plain Place");
        EXPECT_EQ(compared("wind_zone", 2), "Extra high");

        find("2 beach street", "2 Beach Street");
        EXPECT_EQ(browser().count("#before-and-after, #what-if-changes li"), 0);
    }
};

TEST_F(CounterInBrowser, AtADeskItFindsAnAddressReadsItsZoneTriesAWhatIfAndGetsItsStatement) {
    answer_a_ratepayer(Browser::desktop);
}

TEST_F(CounterInBrowser, OnAPhoneItDoesTheSame) {
    answer_a_ratepayer(Browser::phone);
}

TEST_F(CounterInBrowser, ANeighbourIsTakenAwayAndTreesAreDrawnOnTheMap) {
    open_counter(Browser::desktop);
    find("1 ridge road", "1 Ridge Road");
    browser().click("#what-if > summary");
    browser().wait_until("document.querySelector('#map .neighbour')");
    browser().click(on_map({0, 40}));
    wait_for("#what-if-changes", "Without the building 40 m N, 6.0 m high");
    EXPECT_EQ(browser().count("#map .neighbour.gone"), 1);
    EXPECT_THAT(browser().text("#what-if-command"), HasSubstr("--set ms_n="));

    browser().click("#draw-plant");
    for (const Point corner : {Point{20, 20}, {200, 100}, {200, -60}}) {
        browser().click(on_map(corner));
    }
    browser().click("#finish-area");
    wait_for("#what-if-changes", "Grown trees, 3 corners");
    EXPECT_EQ(browser().text("#site h2"), "1 Ridge Road");
    EXPECT_THAT(browser().text("#what-if-command"), AllOf(HasSubstr("--set ms_n="), HasSubstr("--set mz_e=")));

    browser().click("#what-if-changes button");
    wait_for("#what-if-command");
    EXPECT_THAT(browser().text("#what-if-command"), Not(HasSubstr("ms_n")));
}

TEST_F(CounterInBrowser, AnyPointHasItsWorkingAndABadValueLeavesNoComparison) {
    open_counter(Browser::desktop);
    find("3 plain place", "3 Plain Place");
    browser().click(on_map({0, 80}));
    browser().wait_until("document.querySelector('#working').search.startsWith('?at=')");
    EXPECT_EQ(get(target_of("#working")).status, 200);
    wait_for("#what-if-outcome .note");
    browser().click("#what-if > summary");
    browser().submit("#what-if-value", "1");
    wait_for("#what-if-command", "--at=");
    browser().submit("#what-if-height", "<b>tall");
    wait_for("#what-if-fault", "<b>tall");
    EXPECT_EQ(browser().count("#before-and-after, #what-if-statement, #served b"), 0);
    EXPECT_THAT(browser().take_faults(), ::testing::Each(HasSubstr("status of 400")));
}

TEST_F(CounterInBrowser, OverAPublicLayerTheAnswerIsStillWholeAndANewFindingShows) {
    write_job("[layers.determinations]\npath = 'findings.gpkg'\n");
    const auto determine = [this](const std::string& id, const std::string& reference) {
        printed({"determine", "job.toml", "--id", id, "--set", "wind_zone=Very high", "--author", "A. Engineer",
                 "--reference", reference});
    };
    determine("shore", "RC-11"); // which makes the file
    printed({"run", "job.toml", "--columns", "public"}, 3);
    serve();
    browser().open(fmt::format("http://127.0.0.1:{}/", port));
    find("1 ridge road", "1 Ridge Road");
    EXPECT_THAT(browser().text("#site-answer"), AllOf(HasSubstr("the hill raises a westerly"), HasSubstr("5 m high")));
    EXPECT_EQ(browser().text("#serve-note"), "");

    determine("flat", "RC-12");
    ASSERT_TRUE(comes_true([this] { return result_of("id=flat")["determination"] == "RC-12"; }));
    find("3 plain place", "3 Plain Place");
    EXPECT_THAT(browser().text("#site-answer"), AllOf(HasSubstr("Very high"), HasSubstr("RC-12, by A. Engineer")));
}

TEST_F(CounterInBrowser, AParcelIsOutlinedAndAnyPointOfItHasItsOwnAnswer) {
    FeatureFile(path("parcels.gpkg"), 2193, {"$lot"}).add(box_wkt(home, 200, 200), {"farm"});
    FeatureFile(path("houses.gpkg"), 2193, {}).add(box_wkt(home + Point{60, 60}, 12, 12)); // far from its middle
    write("job.toml", "[sites]\npath = 'parcels.gpkg'\nid = 'lot'\n[layers.buildings]\npath = 'houses.gpkg'\n" +
                          level_ground() + typed_inputs);
    serve();
    browser().open(fmt::format("http://127.0.0.1:{}/", port));
    find("farm", "Site farm");
    EXPECT_TRUE(browser().evaluate("districtPage.siteMap.mark.getLayers().some((one) => one instanceof L.Polygon)"));
    const double house = browser().evaluate("districtPage.site.latitude");
    browser().click(on_map({-100, -100}));
    wait_for("#at-the-point");
    browser().click("#at-the-point");
    wait_for("#site h2", "A point on the map");
    EXPECT_NEAR(browser().evaluate("districtPage.site.latitude"), house - 100 / 111'000.0, 2e-5);
}

TEST_F(CounterInBrowser, APageLeftOpenThroughARefreshAnswersFromTheNewData) {
    open_counter(Browser::desktop);
    write("job.toml", read_file(path("job.toml")) + "[overrides]\nheight = 30\n");
    ASSERT_TRUE(comes_true([this] { return answer("/health")["result_outdated"] == true; }));
    find("3 plain place", "3 Plain Place");
    wait_for("#serve-note", "The data may have changed");
    EXPECT_THAT(browser().text("#site .answer"), HasSubstr("Extra high"));
}

TEST_F(CounterInBrowser, AnIdThatHasPassedToAnotherPlaceIsNotAnsweredUnderTheOldAddress) {
    write("sites.csv", "address,longitude,latitude\n1 Old Road,175.3,-39.9\n");
    write("job.toml",
          "[sites]\npath = 'sites.csv'\nkeep = ['address']\nlabel = 'address'\n" + typed_inputs + "mt = 1\n");
    printed({"run", "job.toml"});
    write("sites.csv", "address,longitude,latitude\n2 New Road,175.301,-39.9\n1 Old Road,175.3,-39.9\n");
    serve();
    browser().open(fmt::format("http://127.0.0.1:{}/#id=1", port));
    wait_for("#serve-note", "no longer where the map had it");
    EXPECT_EQ(browser().text("#site h2"), "2 New Road");
}

} // namespace
} // namespace sitehazard::testing
