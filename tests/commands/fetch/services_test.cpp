#include "commands/fetch/fixture.hpp"

/// The habits of the real services, and the sources that need more than a download.
namespace sitehazard::testing {
namespace {

const std::string wodonga_box = "146.9001,-36.1199,146.9099,-36.1101";

TEST_F(Fetch, RepeatsUnderOtherObjectIdsAreDroppedAndCounted) {
    // LINZ's second copies differ from the first, so that only the id shows them.
    spoil("resultOffset=21&", [](auto&, WebReply& reply, int) {
        if (const std::size_t at = reply.body.rfind("Lot 1 "); at != std::string::npos) {
            reply.body.replace(at, 3, "Pt.");
        }
    });
    const std::string pasted =
        "https://services.arcgis.com/xdsHIIxuCWByZiCB/arcgis/rest/services/LINZ_NZ_Primary_Parcels/FeatureServer/0";
    for (const std::string& source : {std::string("linz"), pasted}) {
        EXPECT_THAT(fetch(wellington_box, only({{"--parcels", source}, {"--buildings", "linz"}, {"--overwrite", ""}})),
                    HasSubstr("sent 27 features, of which 2 repeated"));
        expect_every_parcel();
        EXPECT_EQ(read_table(path("area/buildings.gpkg")).rows.size(), 25U);
    }
    // Elsewhere a label may be shared, by the parts of a lot, so only an exact copy goes.
    fetch(wodonga_box, only({{"--parcels", "vic"}, {"--overwrite", ""}}));
    EXPECT_EQ(record()["layers"][0]["features"], 26);
}

TEST_F(Fetch, APageThatIsTooLargeShrinksAtNoCostInRetries) {
    setenv("ARCGIS_TOKEN", served_token.c_str(), 1);
    setenv("LINZ_API_KEY", served_linz_key.c_str(), 1);
    for (const WebReply& failure : {arcgis_error(500, "Error performing query operation"), WebReply{504}}) {
        for (const std::string& source : {std::string("linz"), server.url() + "/council/MapServer/3"}) {
            spoil("outFields", [failure](auto&, WebReply& reply, int) {
                reply = nlohmann::json::parse(reply.body)["features"].size() > 2 ? failure : reply;
            });
            EXPECT_THAT(fetch(wellington_box, only({{"--parcels", source}, {"--retries", "0"}, {"--overwrite", ""}})),
                        HasSubstr("for a smaller page"));
            expect_every_parcel();
        }
    }
    spoil("count=5000", [](auto&, WebReply& reply, int) { reply = {504}; });
    fetch(wellington_box, only({{"--parcels", "linz-wfs"}, {"--retries", "0"}, {"--overwrite", ""}}));
    expect_every_parcel();
}

TEST_F(Fetch, PagesGrowAgainOnceTheTroubleHasPassed) {
    spoil("resultOffset=0&", [](auto&, WebReply& reply, int earlier) { reply = earlier < 3 ? WebReply{500} : reply; });
    fetch(wellington_box, only({{"--parcels", "linz"}}));
    expect_every_parcel();
    EXPECT_EQ(server.asked("resultOffset=1&").at(0).request.value("resultRecordCount"), "1");
    EXPECT_EQ(server.asked("resultOffset").back().request.value("resultRecordCount"), "4");
}

TEST_F(Fetch, ASpentQuotaIsWaitedOutAndABadRequestIsNotRepeated) {
    for (const int status : {200, 429}) {
        spoil("resultOffset=7&", [status](auto&, WebReply& reply, int earlier) {
            if (earlier == 0) {
                reply = arcgis_error(429, "Unable to perform query. Too many requests.",
                                     "API calls quota exceeded (6001 request units)! Retry after 1 sec.");
                reply.status = status;
            }
        });
        EXPECT_THAT(fetch(wellington_box, only({{"--parcels", "linz"}, {"--overwrite", ""}})),
                    HasSubstr("Trying again in 1.00 s."));
        expect_every_parcel();
    }
    std::filesystem::remove_all(path("area"));
    mend();
    spoil("resultOffset",
          [](auto&, WebReply& reply, int) { reply = arcgis_error(400, "Invalid query", "No such field"); });
    EXPECT_THAT(failure(wellington_box, {{"--parcels", "linz"}}), HasSubstr("error 400: Invalid query No such field"));
    EXPECT_EQ(server.asked("resultOffset").size(), 1U);
}

TEST_F(Fetch, ABadLinzKeyIsSuspected) {
    setenv("LINZ_API_KEY", "ffffffffffffffff", 1);
    EXPECT_THAT(failure(wellington_box, {{"--parcels", "linz-wfs"}}),
                AllOf(HasSubstr("Feature type :layer-50772 unknown"), HasSubstr("check LINZ_API_KEY")));
    EXPECT_EQ(server.asked().size(), 1U);
    expect_nowhere("ffffffffffffffff");
}

TEST_F(Fetch, MicrosoftsHeightsAreNamedEvenIfNoneIsKnown) {
    spoil("near.csv.gz", [](auto&, WebReply& reply, int) { reply.body = microsoft_file(true, false); });
    fetch(sydney_box, only({{"--buildings", "microsoft"}, {"--parcels", "nsw"}, {"--elevation", "ga"}}));
    EXPECT_THAT(read_file(path("area/job.toml")), HasSubstr("\nheight = \"height\""));
    for (const Row& row : run_fetched_job()) {
        EXPECT_EQ(row["ms_n"], 1);
    }
}

TEST_F(Fetch, TheSoftShoreOfUsgsIsMaskedInNewZealandAlone) {
    EXPECT_THAT(fetch(wellington_box, only({{"--soil", "usgs"}})), HasSubstr("11.7 %"));
    // The water lies beyond what is kept. The swamp stays.
    EXPECT_THAT(
        sample_raster(fetched("vs30"), {{174.755, -41.3}, {174.787, -41.3}, {174.795, -41.3}, {174.803, -41.3}}),
        ElementsAre(150, 300, -9999, -9999));
    fetch(wellington_box, only({{"--soil", "usgs"}, {"--margin", "800"}, {"--overwrite", ""}}));
    EXPECT_THAT(sample_raster(fetched("vs30"), {{174.795, -41.3}}), ElementsAre(-9999));
    fetch(sydney_box, only({{"--soil", "usgs"}, {"--margin", "5000"}, {"--overwrite", ""}}));
    EXPECT_THAT(sample_raster(fetched("vs30"), {{151.245, -33.865}, {151.255, -33.865}}), ElementsAre(150, -9999));
}

TEST_F(Fetch, OneStatesFailureStopsOnlyItsOwnFetch) {
    spoil("nsw.gov.au", [](auto&, WebReply& reply, int) { reply = {503}; });
    EXPECT_THAT(failure(sydney_box, {{"--parcels", "auto"}, {"--buildings", "auto"}}), HasSubstr("HTTP 503"));
    fetch(wodonga_box, only({{"--parcels", "auto"}}));
    expect_every_parcel();
    EXPECT_THAT(record()["layers"][0]["notes"].dump(), HasSubstr("nsw did not answer"));
}

TEST_F(Fetch, APastedQueryKeepsItsFilter) {
    const std::string query = "/query?WHERE=id+%3E%3D+5010+OR+appellation+%3D+%27A+%26+B%2B%27&objectIds=&time=1%2C2"
                              "&geometry=&outFields=id&returnGeometry=false&resultRecordCount=3&f=html&token=" +
                              served_token;
    for (const std::string layer :
         {"/council/MapServer/3", "/services.arcgis.com/xdsHIIxuCWByZiCB/arcgis/rest/services/"
                                  "LINZ_NZ_Primary_Parcels/FeatureServer/0"}) {
        server.forget();
        EXPECT_THAT(fetch(wellington_box, only({{"--parcels", fmt::format("{}{}{}", server.url(), layer, query)},
                                                {"--overwrite", ""}})),
                    AllOf(HasSubstr("pass where=" + served_filter), HasSubstr("not used: resultRecordCount.")));
        EXPECT_EQ(read_table(path("area/parcels.gpkg")).rows.size(), 15U);
        EXPECT_EQ(server.asked("&time=1%2C2&").size(), server.asked("/query").size());
        expect_nowhere(served_token);
    }
}

TEST_F(Fetch, ZLiesBetweenItsContoursButForTheRegionsOfOneValue) {
    fetch("172.3,-43.1,173.6,-42.05", only({{"--hazard-factor", "gmhazard"}}));
    const auto z_at = [this](double longitude, double latitude = -42.105) {
        return sample_raster(path("area/z_grid.tif"), {{longitude, latitude}}).front();
    };
    EXPECT_NEAR(z_at(172.405), 0.2135, 1e-6);
    EXPECT_NEAR(z_at(172.555), 0.13, 1e-6);   // Auckland
    EXPECT_NEAR(z_at(172.755), 0.10, 1e-6);   // Northland
    EXPECT_NEAR(z_at(173.155), 0.30, 1e-6);   // Christchurch, where the contours give 0.2885
    EXPECT_NEAR(z_at(173.455), 0.3185, 1e-6); // and where they give more
    EXPECT_EQ(z_at(173.005, -43.055), -9999); // beyond the contours
    EXPECT_THAT(read_file(path("area/job.toml")), HasSubstr("\n[layers.hazard_factor]\n"));

    std::filesystem::remove_all(path("area"));
    spoil("Z_0.400", [](auto&, WebReply& reply, int) { reply.body.resize(reply.body.size() - 2); });
    EXPECT_THAT(failure(wellington_box, {{"--hazard-factor", "gmhazard"}}), HasSubstr("not a whole list of points"));
}

TEST_F(Fetch, AddressesAreTheSitesWhereThereAreNoParcels) {
    setenv("LINZ_API_KEY", served_linz_key.c_str(), 1);
    for (const char* source : {"linz", "linz-wfs"}) {
        fetch(wellington_box, only({{"--addresses", source}, {"--buildings", "linz"}, {"--overwrite", ""}}));
        const std::vector<Row> rows = run_fetched_job();
        ASSERT_EQ(rows.size(), 25U);
        EXPECT_EQ(rows.front().text("site_id"), "7000");
        EXPECT_EQ(rows.front().text("full_address"), "0 Test Street");
    }
}

TEST_F(Fetch, TheCoastJoinsTheJobAndTheCouncilsZonesAreOnlyCredited) {
    setenv("LINZ_API_KEY", served_linz_key.c_str(), 1);
    for (const char* source : {"linz", "linz-wfs"}) { // the former's coast is 33 km away
        fetch(wellington_box, only({{"--coast", source}, {"--wind-zones", "wcc"}, {"--overwrite", ""}}));
        EXPECT_EQ(read_table(path("area/coastline.gpkg")).rows.size(), 25U);
        EXPECT_EQ(read_table(path("area/wind_zones.gpkg")).rows.size(), 25U);
        EXPECT_THAT(read_file(path("area/job.toml")),
                    AllOf(HasSubstr("\n# coastline.gpkg"), HasSubstr("\n# wind_zones.gpkg"),
                          HasSubstr("\n[layers.coast]"), Not(HasSubstr("\n[layers.least_zone]"))));
        EXPECT_THAT(read_file(path("area/CREDITS.txt")),
                    AllOf(HasSubstr("LINZ"), HasSubstr("Wellington City Council")));
    }
}

TEST_F(Fetch, AnExtraThatNobodyAskedForMayFailButIsNamed) {
    const Options district{{"--parcels", "linz"}, {"--elevation", "linz"}};
    spoil("gmhazard", [](auto&, WebReply& reply, int) { reply = {404}; });
    Options insisting = district;
    insisting["--hazard-factor"] = "gmhazard";
    EXPECT_THAT(failure(wellington_box, insisting), HasSubstr("HTTP 404"));
    EXPECT_THAT(fetch(wellington_box, only(district)), HasSubstr("Not fetched    The job goes without hazard-factor"));
    EXPECT_EQ(record()["missed"].size(), 1U);
    EXPECT_THAT(read_file(path("area/job.toml")), Not(HasSubstr("\n[layers.hazard_factor]")));
    EXPECT_NE(fetched("coastline"), "");
}

TEST_F(Fetch, LcdbServesByItsLatestSurvey) {
    fetch(wellington_box, only({{"--land-cover", "lcdb"}}));
    EXPECT_THAT(
        read_file(path("area/job.toml")),
        AllOf(HasSubstr("\nscheme = \"lcdb5\""), HasSubstr("\nfield = \"Name_2023\""), HasSubstr("Manaaki Whenua")));
}

TEST_F(Fetch, GasLidarServesWhereItWasFlown) {
    const Options options{{"--parcels", "nsw"}, {"--elevation", "ga-lidar,ga"}};
    for (const auto& [answer, words] : std::vector<std::pair<WebReply, std::string>>{
             {{403}, "HTTP 403"},
             {serve_wcs({}), "Bad CRS"},
             {{200, "<html>Log in</html>"}, "not a sound GeoTIFF"},
             {{200,
               geotiff_bytes({{140, -30}, 0.1, 2, 2, 4283, {{140, -30.15}, {140.15, -30}}, [](double) { return 1; }})},
              "another place"}}) {
        spoil("WCSServer", [given = answer](auto&, WebReply& reply, int) { reply = given; });
        EXPECT_THAT(failure(sydney_box, options), HasSubstr(words));
    }
    mend();
    fetch(sydney_box, only(options));
    EXPECT_THAT(sample_raster(fetched("dem_ga"), {{151.205, -33.865}}), ElementsAre(42));
    for (const Row& row : run_fetched_job()) {
        if (row["longitude"] < 151.204) {
            EXPECT_EQ(row["elevation"], 40);
        } else {
            EXPECT_THAT(row["elevation"], AllOf(::testing::Ge(40), ::testing::Le(42))); // and never 0
        }
    }
}

} // namespace
} // namespace sitehazard::testing
