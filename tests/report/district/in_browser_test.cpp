#include "report/in_browser.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

using ::testing::ContainsRegex;

class DistrictInBrowser : public InBrowser {
protected:
    Browser& open_district(const std::string& result, const std::string& most_sites = "100000") const {
        printed({"report", result, "--html", "district.html", "--overwrite", "--max-sites", most_sites});
        browser().open(path("district.html"));
        return browser();
    }

    /// The colour that the map has painted in its middle.
    static std::string middle_colour() {
        return browser().evaluate(R"((() => {
            const map = document.getElementById("map").getBoundingClientRect();
            const [x, y] = [map.x + map.width / 2, map.y + map.height / 2];
            const tile = [...document.querySelectorAll("#map canvas")].findLast((canvas) => {
              const box = canvas.getBoundingClientRect();
              return x >= box.left && x < box.right && y >= box.top && y < box.bottom;
            });
            const box = tile.getBoundingClientRect();
            const copy = new OffscreenCanvas(256, 256).getContext("2d");
            copy.drawImage(tile, 0, 0);
            return copy.getImageData(x - box.left, y - box.top, 1, 1).data.join();
        })())");
    }

    static std::string run_id_of(const std::string& record) { return Browser::Json::parse(record).at("run_id"); }
};

TEST_F(DistrictInBrowser, MarkupInIdsAndAddressesStaysText) {
    write_job();
    Browser& page = browser();
    printed({"run", "job.toml", "--output", "<i>.gpkg"}, 3);
    open_district("<i>.gpkg").submit("#search", markup_id);
    EXPECT_EQ(page.text("h1"), "<i>.gpkg");
    EXPECT_THAT(page.text("#site"), AllOf(HasSubstr(markup_id), HasSubstr(markup_address)));
    EXPECT_EQ(page.count("img, #x"), 0);
    EXPECT_THAT(page.evaluate("document.getElementById('data').textContent").get<std::string>(),
                AllOf(Not(HasSubstr("<")), HasSubstr("\\u003c/script>")));
}

TEST_F(DistrictInBrowser, TheMapPansZoomsColoursAndAnswersClicksAndSearches) {
    write_job();
    printed({"run", "job.toml", "--output", "out.gpkg"}, 3);
    const std::vector<Row> rows = read_table(path("out.gpkg")).rows;
    const auto whole =
        std::count_if(rows.begin(), rows.end(), [](const Row& row) { return row.text("status") == "ok"; });
    Browser& page = open_district("out.gpkg");
    EXPECT_THAT(page.text("header"), HasSubstr(run_id_of(read_file(path("out.gpkg.run.json")))));
    EXPECT_THAT(page.text(".headlines"), HasSubstr(fmt::format("{} ok, {} partial, 1 failed", whole, 4 - whole)));

    page.submit("#search", "top");
    EXPECT_THAT(page.text("#site"),
                AllOf(HasSubstr("1 Ridge Road"), HasSubstr(fmt::format("{:.1f} m/s", rows[0]["v_des"])),
                      HasSubstr(fmt::format("{:.3f}", rows[0]["mt_w"]))));
    EXPECT_EQ(middle_colour(), "59,15,86,255"); // specific design
    page.click("#legend button:last-child");
    EXPECT_EQ(middle_colour(), "0,0,0,0");
    page.click("[data-theme=soil_class]");
    EXPECT_EQ(middle_colour(), "65,182,196,255"); // class C
    EXPECT_THAT(page.text("#legend"), ContainsRegex("C: shallow soil\\s+3\\s+E: very soft soil\\s+1"));

    // The failed parcel is 100 m west of the top one. Drag it to the middle, and click it.
    const double pixels = 100 / (40'075'017 * std::cos(rows[0]["latitude"] * 3.14159 / 180)) *
                          page.evaluate("siteMap.map.options.crs.scale(siteMap.map.getZoom())").get<double>();
    const Point middle = page.middle_of("#map");
    page.evaluate("siteMap.map.options.inertia = false");
    page.mouse("mousePressed", middle - Point{10, 0});
    page.mouse("mouseMoved", middle); // the first move only takes hold
    page.mouse("mouseMoved", middle + Point{pixels, 0});
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done())))");
    page.mouse("mouseReleased", middle + Point{pixels, 0});
    page.wait_until("!siteMap.map.dragging.moving()");
    EXPECT_NEAR(page.evaluate("siteMap.map.getCenter().lng"), rows[3]["longitude"], 5e-5);
    page.click(middle);
    EXPECT_THAT(page.text("#site"), AllOf(HasSubstr("4 Typo Terrace"), HasSubstr("soil_class")));

    const int zoom = page.evaluate("siteMap.map.getZoom()");
    page.click(".leaflet-control-zoom-out");
    page.wait_until(fmt::format("siteMap.map.getZoom() < {}", zoom));

    page.submit("#search", "beach");
    EXPECT_THAT(page.text("#site h3"), HasSubstr("shore"));
    page.submit("#search", "no such site");
    EXPECT_EQ(page.text("#matches"), "No site matches.");
    for (const auto& theme : page.evaluate("[...document.getElementById('theme').options].map((one) => one.value)")) {
        page.evaluate("document.getElementById('theme').value = " + theme.dump() +
                      ", document.getElementById('theme').dispatchEvent(new Event('change'))");
        EXPECT_EQ(
            page.evaluate("[...document.querySelectorAll('#legend .number')].reduce((n, c) => n + +c.innerText, 0)"),
            5);
        EXPECT_THAT(page.text("#legend"), Not(ContainsRegex("NaN|undefined"))) << theme;
    }
}

TEST_F(DistrictInBrowser, TheListsAndTheComparisonLeadToTheirSites) {
    FeatureFile(path("zones.gpkg"), 2193, {"$zone"})
        .add(box_wkt(home + Point{700, 0}, 200, 200), {"Low"})
        .add(box_wkt(home + Point{850, 0}, 80, 200), {"Extra high"});
    write_job("[layers.existing_zones]\npath = 'zones.gpkg'\nfield = 'zone'\n");
    printed({"run", "job.toml", "--output", "out.csv"}, 3);
    Browser& page = open_district("out.csv");
    EXPECT_THAT(page.text("#engineer"),
                ContainsRegex("1\ttop .*specific design.*2\tflat .*High, where the existing map has "
                              "Low.*3\tshore .*class E"));
    EXPECT_THAT(page.text("#better-data"), ContainsRegex("1\tbad .*feature 4"));
    EXPECT_THAT(page.text("#comparison"), ContainsRegex("Of 2 sites with both zones, 1 .50.*higher.* 1 .50.*lower"));
    EXPECT_EQ(page.text(".matrix tbody tr:first-child .higher"), "1");
    page.click("#engineer tbody tr:nth-child(2) button");
    EXPECT_THAT(page.text("#site"), HasSubstr("3 Plain Place"));
}

TEST_F(DistrictInBrowser, ZonesAreSetAgainstTheOldMapTheOtherMethodAndNoShelter) {
    write("zones.csv", "site_id,status,longitude,latitude,wind_zone,table_zone,speed_zone,zone_unshielded,mapped_zone\n"
                       "a,ok,175.000,-40,Low,Low,Medium,Very high,High\n"
                       "b,ok,175.001,-40,Medium,Medium,High,High,Medium\n"
                       "c,ok,175.002,-40,High,High,High,High,Medium\n"
                       "d,ok,175.003,-40,Very high,Very high,High,High,Extra high\n"
                       "e,ok,175.004,-40,Low,Low,Medium,Medium,\n");
    Browser& page = open_district("zones.csv");
    EXPECT_THAT(page.text("#zone-figures"),
                ContainsRegex("old map\\s+75.*by the speed\\s+60.*rest on shielding\\s+20.* 1 site"));
    EXPECT_THAT(page.text("#comparison .shares tbody tr"), ContainsRegex("25.*75.*25.*50.*25.*-0.50"));
    EXPECT_THAT(page.text("#comparison .shares tbody tr:last-child"), ContainsRegex("speed.*0.*75.*50.*50.*25.*-0.25"));
    EXPECT_EQ(page.text("#methods .matrix tbody tr:nth-child(2) .lower"), "2");
    EXPECT_THAT(page.text("[data-column=' shelter']"), ContainsRegex("No higher\\s+4\\s.*Very high.*\\s1\\s"));
    page.submit("#search", "a");
    EXPECT_THAT(page.text("#site .methods"), ContainsRegex("table\\s.*speed\\s+Low\\s+Medium"));
    EXPECT_THAT(page.text("#site"), HasSubstr("Without it, the zone is Very high"));
    page.submit("#search", "b"); // its table zone is lower, but shielding plays no part
    EXPECT_THAT(page.text("#site"), AllOf(HasSubstr("Medium"), Not(HasSubstr("shielding"))));
    open_district("zones.csv", "2").click("[data-theme=' shelter']");
    EXPECT_THAT(page.text("#legend"), ContainsRegex("Very high.*\\s1"));
}

TEST_F(DistrictInBrowser, AResultOfRelease1IsSetAgainstItsOldMap) {
    Browser& page = open_district(project_path("tests/compatibility/release_1/results/shp/sites.shp"));
    EXPECT_THAT(page.text("#comparison .shares tbody"), ContainsRegex("100.*\\(1\\).*100.*\\(1\\).*\\(0\\).*\\+0.00"));
    EXPECT_THAT(page.text("main"), AllOf(Not(HasSubstr("by the speed")), Not(HasSubstr("rest on shielding"))));
}

TEST_F(DistrictInBrowser, BeyondTheLimitTheMapShowsSquares) {
    write_job();
    printed({"run", "job.toml", "--output", "out.gpkg"}, 3);
    Browser& page = open_district("out.gpkg", "4");
    EXPECT_THAT(page.text("#summarised"), HasSubstr("more than 4 sites"));
    EXPECT_THAT(page.text("[data-column=soil_class]"), ContainsRegex("shallow soil\\s+3\\s.*very soft soil\\s+1\\s"));
    page.click("#engineer tbody button");
    EXPECT_THAT(page.text("#site"), AllOf(HasSubstr("1 site"), HasSubstr("Specific design")));
}

TEST_F(DistrictInBrowser, ManySitesAcrossTheDateLineKeepTheirOwnValues) {
    // More ids and speeds than one or two digits of the packing can tell apart.
    std::string table = "site_id,status,longitude,latitude,vsit_max\n";
    for (int i = 0; i < 9000; ++i) {
        table += fmt::format("s{},ok,{},-44,{:.1f}\n", i % 8999, i % 2 == 0 ? 179.5 : -179.5, i % 4500 / 10.0);
    }
    write("many.csv", table);
    Browser& page = open_district("many.csv");
    EXPECT_THAT(page.text("#summary"), HasSubstr("No run record"));
    EXPECT_LT(page.evaluate("siteMap.map.getBounds().getEast() - siteMap.map.getBounds().getWest()"), 3);
    page.submit("#search", "s8765");
    EXPECT_THAT(page.evaluate("document.getElementById('site').textContent").get<std::string>(),
                AllOf(HasSubstr("vsit_max426.5 m/s"), HasSubstr("-179.500000, -44.000000")));
    page.submit("#search", "s0");
    EXPECT_EQ(page.text("#matches"), "s0\ns0");
}

} // namespace
} // namespace sitehazard::testing
