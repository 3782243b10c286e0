#include "report/district/district_in_browser.hpp"

#include "support/loopback.hpp"

#include <filesystem>

namespace sitehazard::testing {
namespace {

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
    Browser& page = open_town();
    const std::vector<Row> rows = read_table(path("out.gpkg")).rows;
    const auto whole =
        std::count_if(rows.begin(), rows.end(), [](const Row& row) { return row.text("status") == "ok"; });
    const std::string run_id = Browser::Json::parse(read_file(path("out.gpkg.run.json"))).at("run_id");
    EXPECT_THAT(page.text("header"), HasSubstr(run_id));
    EXPECT_THAT(page.text(".headlines"), HasSubstr(fmt::format("{} ok, {} partial, 1 failed", whole, 4 - whole)));

    page.submit("#search", "top");
    EXPECT_THAT(all_text("#site"),
                AllOf(HasSubstr("1 Ridge Road"), HasSubstr(fmt::format("{:.1f} m/s", rows[0]["v_des"])),
                      HasSubstr(fmt::format("{:.3f}", rows[0]["mt_w"]))));
    EXPECT_EQ(painted(MapLayer::sites, from_crest({})), "59,15,86,255"); // specific design
    page.click("#legend button:last-child");
    EXPECT_EQ(painted(MapLayer::sites, from_crest({})), "0,0,0,0");
    page.click("[data-theme=soil_class]");
    EXPECT_EQ(painted(MapLayer::sites, from_crest({})), "65,182,196,255"); // class C
    EXPECT_THAT(page.text("#legend"), ContainsRegex("C: shallow soil\\s+3\\s+E: very soft soil\\s+1"));

    // The failed parcel is 100 m west of the top one. Drag it to the middle, and click it.
    const double pixels = 100 / (40'075'017 * std::cos(rows[0]["latitude"] * 3.14159 / 180)) *
                          page.evaluate("districtPage.map.options.crs.scale(districtPage.map.getZoom())").get<double>();
    const Point middle = page.middle_of("#map");
    page.evaluate("districtPage.map.options.inertia = false");
    page.mouse("mousePressed", middle - Point{10, 0});
    page.mouse("mouseMoved", middle); // the first move only takes hold
    page.mouse("mouseMoved", middle + Point{pixels, 0});
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done())))");
    page.mouse("mouseReleased", middle + Point{pixels, 0});
    page.wait_until("!districtPage.map.dragging.moving()");
    EXPECT_NEAR(page.evaluate("districtPage.map.getCenter().lng"), rows[3]["longitude"], 5e-5);
    page.click(middle);
    EXPECT_THAT(page.text("#site"), AllOf(HasSubstr("4 Typo Terrace"), HasSubstr("soil_class")));

    const int zoom = page.evaluate("districtPage.map.getZoom()");
    page.click(".leaflet-control-zoom-out");
    page.wait_until(fmt::format("districtPage.map.getZoom() < {}", zoom));

    page.submit("#search", "2 beach st");
    EXPECT_THAT(page.text("#site h2"), HasSubstr("2 Beach Street"));
    for (const auto& theme : page.evaluate("[...document.getElementById('theme').options].map((one) => one.value)")) {
        page.evaluate("document.getElementById('theme').value = " + theme.dump() +
                      ", document.getElementById('theme').dispatchEvent(new Event('change'))");
        EXPECT_EQ(page.evaluate(
                      "[...document.querySelectorAll('#legend .number')].reduce((n, c) => n + Number(c.innerText), 0)"),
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
    Browser& page = open_district("out.csv", {"--no-background"});
    // By the standard, M_h = 1 + 60 / (3.5 (5 + 0.36 x 120)) = 1.356 on the crest.
    EXPECT_THAT(page.text("#engineer"),
                ContainsRegex("1\t1 Ridge Road.*specific design.*the hill raises a westerly by 3[56] %.*"
                              "2\t3 Plain Place.*High, where the existing map has Low.*3\t2 Beach Street.*class E"));
    EXPECT_THAT(page.text("#better-data"), ContainsRegex("1\t4 Typo Terrace.*feature 4"));
    EXPECT_THAT(page.text("#comparison"), ContainsRegex("Of 2 sites with both zones, 1 .50.*higher.* 1 .50.*lower"));
    EXPECT_EQ(page.text(".matrix tbody tr:first-child .higher"), "1");
    page.click("#engineer tbody tr:nth-child(2) button");
    EXPECT_EQ(page.text("#site h2"), "3 Plain Place");
    EXPECT_TRUE(page.in_view("#site .answer"));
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
    open_district("zones.csv", {"--max-sites", "2"}).click("[data-theme=' shelter']");
    EXPECT_THAT(page.text("#legend"), ContainsRegex("Very high.*\\s1"));
}

TEST_F(DistrictInBrowser, AResultOfRelease1IsSetAgainstItsOldMap) {
    Browser& page = open_district(project_path("tests/compatibility/release_1/results/shp/sites.shp"));
    EXPECT_THAT(page.text("#comparison .shares tbody"), ContainsRegex("100.*\\(1\\).*100.*\\(1\\).*\\(0\\).*\\+0.00"));
    EXPECT_THAT(page.text("main"), AllOf(Not(HasSubstr("by the speed")), Not(HasSubstr("rest on shielding"))));
}

TEST_F(DistrictInBrowser, BeyondTheLimitTheMapShowsSquares) {
    open_town();
    Browser& page = open_district("out.gpkg", {"--max-sites", "4", "--no-background"});
    EXPECT_THAT(page.text("#summarised"), HasSubstr("more than 4 sites"));
    EXPECT_THAT(page.text("[data-column=soil_class]"), ContainsRegex("shallow soil\\s+3\\s.*very soft soil\\s+1\\s"));
    page.click("#engineer tbody button");
    EXPECT_THAT(page.text("#site"), AllOf(HasSubstr("1 Ridge Road"), HasSubstr("Specific design")));
    page.click("#map");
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
    EXPECT_THAT(page.text("#basis"), HasSubstr("No run record"));
    EXPECT_LT(page.evaluate("districtPage.map.getBounds().getEast() - districtPage.map.getBounds().getWest()"), 3);
    page.submit("#search", "s8765");
    EXPECT_THAT(page.evaluate("document.getElementById('site').textContent").get<std::string>(),
                AllOf(HasSubstr("vsit_max426.5 m/s"), HasSubstr("-179.500000, -44.000000")));
    page.submit("#search", "s0");
    EXPECT_THAT(page.text("#matches"), ContainsRegex("^s0\\s+s0"));
    EXPECT_EQ(page.count("#site h2"), 0);
}

TEST_F(DistrictInBrowser, TheBackgroundShowsTheSeaTheRidgeAndTheBuildings) {
    open_town();
    Browser& page = open_district("out.gpkg");
    const auto green = [](const std::string& colour) { return std::stoi(colour.substr(colour.find(',') + 1)); };
    const Point ridge = from_crest({});
    page.evaluate(fmt::format("districtPage.map.setView([{}, {}], 48, {{animate: false}}), 0", ridge.y, ridge.x));
    page.evaluate("Object.assign(new Image(), {src: districtPage.head.ground}).decode()");
    page.evaluate("new Promise((done) => setTimeout(done))");
    EXPECT_EQ(painted(MapLayer::ground, from_crest({-330, 100})), "191,217,234,255");
    // The light is from the north-west.
    const int level = green(painted(MapLayer::ground, from_crest({-270, 100})));
    EXPECT_GT(green(painted(MapLayer::ground, from_crest({-120, 100}))), level);
    EXPECT_LT(green(painted(MapLayer::ground, from_crest({120, 100}))), level);
    EXPECT_NE(painted(MapLayer::sites, from_crest({0, 70})), "0,0,0,0"); // a building on no parcel
    EXPECT_EQ(painted(MapLayer::sites, from_crest({0, 92})), "0,0,0,0");
    EXPECT_THAT(page.text("#map"), HasSubstr("Ridge Road"));
    EXPECT_EQ(page.text("#map-notes"), "Data: Synthetic <parcels>.");

    std::filesystem::remove(path("buildings.gpkg"));
    std::filesystem::remove(path("parcels.gpkg"));
    EXPECT_THAT(open_district("out.gpkg").text("#map-notes"), HasSubstr("shows no buildings"));
    EXPECT_THAT(last_log, HasSubstr("buildings.gpkg"));
    EXPECT_NE(page.evaluate("districtPage.head.ground"), "");

    std::filesystem::rename(path("job.toml"), path("moved.toml"));
    EXPECT_THAT(open_district("out.gpkg").text("#map-notes"), HasSubstr("no background"));
    EXPECT_THAT(last_log, HasSubstr("--job"));
    EXPECT_NE(open_district("out.gpkg", {"--job", "moved.toml"}).evaluate("districtPage.head.ground"), "");
}

TEST_F(DistrictInBrowser, TilesComeFromTheAddressGivenAtTheirOwnZoom) {
    const LoopbackServer server([](const WebRequest&) {
        return WebReply{.body = "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'/>",
                        .headers = {{"Content-Type", "image/svg+xml"}}};
    });
    write("one.csv", "site_id,status,longitude,latitude,wind_zone\na,ok,175,-40,Low\n");
    browser().allow(server.url());
    Browser& page =
        open_district("one.csv", {"--tiles", server.url() + "/{z}/{x}/{y}.svg", "--tile-credit", "<Example> tiles"});
    page.wait_until("!districtPage.siteMap.service.isLoading()");
    // x = 2^18 (175 + 180) / 360, and y = 2^17 (1 + asinh(tan 40 degrees) / pi).
    EXPECT_EQ(server.asked("/18/258503/162901.svg").size(), 1U);
    EXPECT_THAT(page.text("#map-notes"), HasSubstr("Base map: <Example> tiles."));
    page.click("#tiles");
    EXPECT_EQ(page.count("#map img"), 0);
}

TEST_F(DistrictInBrowser, SpeedsAreColouredAsTheZonesThatTheyFallIn) {
    write("speeds.csv", "site_id,status,longitude,latitude,vsit_max\na,ok,175,-40,37\nb,ok,175.001,-40,37.04\n"
                        "c,ok,175.002,-40,55.01\n");
    Browser& page = open_district("speeds.csv");
    page.click("[data-theme=' vsit_max']");
    EXPECT_THAT(page.text("#legend"), ContainsRegex("^32 to 37 m/s 1\\s+37 to 44 m/s 1\\s+Over 55 m/s 1$"));
    EXPECT_EQ(painted(MapLayer::sites, {175, -40}), "254,211,107,255");    // Medium
    EXPECT_EQ(painted(MapLayer::sites, {175.001, -40}), "249,152,62,255"); // High
}

} // namespace
} // namespace sitehazard::testing
