#include "commands/fetch/fixture.hpp"

#include <chrono>
#include <csignal>
#include <filesystem>

namespace sitehazard::testing {
namespace {

TEST_F(Fetch, OneCommandLeadsToAFirstDistrictInNewZealand) {
    fetch(wellington_box);
    expect_every_parcel();
    const std::vector<Row> rows = run_fetched_job();
    ASSERT_EQ(rows.size(), 20U); // without the roads and water
    const Reprojection to_nztm("EPSG:4326", "EPSG:2193");
    for (const Row& row : rows) {
        EXPECT_NEAR(row["elevation"], served_ground(to_nztm({row["longitude"], row["latitude"]}).x), 0.01);
        EXPECT_EQ(row["elevation_cell"], 8);
        EXPECT_EQ(row["tc_n"], 2);
        EXPECT_EQ(row["vs30"], 300);
        EXPECT_NEAR(row["hazard_factor"], served_z(row["longitude"]), 0.001);
        EXPECT_NEAR(row["ts_pga"], row["longitude"] < 174.776 ? 0.7 : 0.5, 1e-9); // in the named place, or on the grid
    }
    EXPECT_EQ(rows.front().text("site_id"), "5001");
    EXPECT_EQ(rows.front().text("appellation"), "Lot 1 Ōwhiro");
    EXPECT_EQ(rows.front().text("address"), "1 Test Street");

    // The served surface is 9 m up everywhere, which would otherwise be taken for a misfit.
    std::string trusting = read_file(path("area/job.toml"));
    trusting.insert(trusting.find("\nsurface") + 1, "trust_heights = true\n");
    write("area/trusting.toml", trusting);
    ASSERT_EQ(program({"run", "area/trusting.toml", "--output", "roofs.gpkg", "--set", "height=building"}).code, 0);
    EXPECT_NEAR(read_table(path("roofs.gpkg")).rows.front()["height"], 9, 0.05);
    EXPECT_EQ(program({"check", "area/job.toml"}).code, 0);

    EXPECT_THAT(read_file(path("area/CREDITS.txt")),
                AllOf(HasSubstr("Licensed by The Licensor for re-use"), HasSubstr("LINZ Data Service"),
                      HasSubstr("© DLR e.V."), HasSubstr("© ESA WorldCover"), HasSubstr("Heath et al."),
                      HasSubstr("AGPL"), HasSubstr("UC Eq Engineering"), HasSubstr("coast: coastline.gpkg")));
    EXPECT_THAT(read_file(path("out.gpkg.run.json")), HasSubstr("The Licensor"));
    EXPECT_EQ(record()["layers"][0]["features"], 25);
    EXPECT_TRUE(record()["missed"].empty());
    EXPECT_THAT(files(), Not(::testing::Contains(HasSubstr(".sitehazard"))));
}

TEST_F(Fetch, OneCommandLeadsToAFirstDistrictInAustralia) {
    fetch(sydney_box);
    const std::vector<Row> rows = run_fetched_job();
    ASSERT_EQ(rows.size(), 20U);
    EXPECT_EQ(rows.front()["elevation"], 42); // GA's ground, and not Copernicus's surface
    EXPECT_EQ(rows.front()["tc_n"], 2);
    EXPECT_EQ(rows.front().text("wind_region"), "A2");
    EXPECT_EQ(read_table(path("area/buildings.gpkg")).rows.size(), 25U);
    EXPECT_THAT(read_file(path("area/job.toml")),
                AllOf(HasSubstr("\nid = \"CADID\""), HasSubstr("\nheight = \"height\"")));
    EXPECT_THAT(read_file(path("area/CREDITS.txt")),
                AllOf(HasSubstr("NSW Spatial"), HasSubstr("CDLA"), HasSubstr("Geoscience Australia")));
    EXPECT_EQ(server.asked(".csv.gz").size(), 2U);
}

TEST_F(Fetch, TheStateThatHasTheParcelsServes) {
    // Wodonga lies in the boxes of both New South Wales and Victoria. Each cadastre has five parcels that are no sites.
    for (const auto& [box, state, id] : {std::tuple{"146.9001,-36.1199,146.9099,-36.1101", "vic", "parcel_pfi"},
                                         {"153.0201,-27.4699,153.0299,-27.4601", "qld", "lotplan"},
                                         {"147.3201,-42.8899,147.3299,-42.8801", "tas", "CID"},
                                         {"149.1201,-35.2899,149.1299,-35.2801", "act", "BLOCK_KEY"}}) {
        fetch(box, only({{"--parcels", "auto"}, {"--overwrite", ""}}));
        expect_every_parcel();
        EXPECT_EQ(record()["layers"][0]["service"], state);
        EXPECT_THAT(read_file(path("area/job.toml")), HasSubstr(fmt::format("\nid = \"{}\"", id)));
        const std::vector<Row> rows = run_fetched_job();
        EXPECT_EQ(rows.size(), 20U) << state;
        EXPECT_THAT(rows.front().text("site_id"), HasSubstr("Lot 1 ")) << state;
    }
}

TEST_F(Fetch, WithoutParcelsTheBuildingsAreTheSites) {
    spoil("returnCountOnly", [](auto&, WebReply& reply, int) { reply.body = R"({"count":0})"; });
    EXPECT_THAT(fetch(sydney_box, only({{"--parcels", "auto"}, {"--buildings", "auto"}})),
                HasSubstr("No built-in service has parcels"));
    EXPECT_EQ(run_fetched_job().size(), 25U);
}

TEST_F(Fetch, ReadsOnlyTheWindowAndMarksWaterAsNoSoil) {
    fetch(wellington_box, only({{"--land-cover", "worldcover"}, {"--soil", "usgs"}}));
    std::size_t bytes = 0;
    for (const auto& exchange : server.asked("_Map.tif")) {
        bytes += exchange.bytes_sent;
    }
    EXPECT_LT(bytes, worldcover_tile(true).size() / 8);
    // 2 km is 0.018 degrees of latitude, and here 0.024 of longitude.
    EXPECT_THAT(sample_raster(fetched("worldcover"), {{174.7465, -41.3175}, {174.8035, -41.2725}}),
                ElementsAre(30, 30));
    EXPECT_THAT(sample_raster(fetched("vs30"), {{174.78, -41.3}, {174.8, -41.3}}), ElementsAre(300, -9999));
}

TEST_F(Fetch, SeaIsOnlyWhatTheIndexAndTheServerBothLack) {
    const std::string coast = "174.98,-41.30,174.99,-41.29";
    fetch(coast, only({{"--elevation", "copernicus"}}));
    EXPECT_EQ(record()["layers"][0]["sea_tiles"], nlohmann::json({"S42E175"}));
    EXPECT_THAT(sample_raster(fetched("dem_copernicus_S42E175"), {{175.0, -41.3}, {175.05, -41.3}}), ElementsAre(0, 0));
    EXPECT_THAT(sample_raster(fetched("dem_copernicus_S42E174"), {{174.9997, -41.3}}), ElementsAre(120));

    // An index cut off between two lines looks whole.
    spoil("tileList", [](auto&, WebReply& reply, int) { reply.body.resize(reply.body.find('\n') + 1); });
    fetch(coast, only({{"--elevation", "copernicus"}, {"--overwrite", ""}}));
    EXPECT_EQ(record()["layers"][0]["sea_tiles"], nlohmann::json({"S42E175"}));
}

TEST_F(Fetch, AFailedDownloadIsNeverSeaOrNodata) {
    const std::string coast = "174.98,-41.30,174.99,-41.29";
    const auto status = [](int code) -> Fault { return [code](auto&, WebReply& reply, int) { reply = {code}; }; };
    const Fault web_page = [](const WebRequest& request, WebReply& reply, int) {
        reply = serve_file(request, "<html>Log in</html>");
    };
    const Fault blocks_cut = [](auto&, WebReply& reply, int earlier) {
        reply.cut_after = earlier > 0 ? 10 : reply.cut_after;
    };
    const Fault changed = [](auto&, WebReply& reply, int earlier) { reply.headers["ETag"] = std::to_string(earlier); };
    const Fault no_ranges = [](auto&, WebReply& reply, int) { reply = {200, worldcover_tile(false)}; };
    for (const auto& [option, source, part, fault, words] :
         std::vector<std::tuple<std::string, std::string, std::string, Fault, std::string>>{
             {"--elevation", "copernicus", "E174_00_DEM.tif", status(404), "HTTP 404"},
             {"--elevation", "copernicus", "E174_00_DEM.tif", web_page, "not a sound GeoTIFF"},
             {"--elevation", "copernicus", "E175_00_DEM.tif", status(503), "failed 3 times (HTTP 503)"},
             {"--elevation", "copernicus", "tileList", web_page, "not a whole list"},
             {"--elevation", "linz", "BQ31.tiff", status(403), "HTTP 403"},
             {"--elevation", "linz", "collection.json", web_page, "Log in"},
             {"--land-cover", "worldcover", "_Map.tif", blocks_cut, "failed 3 times"},
             {"--land-cover", "worldcover", "_Map.tif", changed, "changed while"},
             {"--land-cover", "worldcover", "_Map.tif", no_ranges, "sends the whole file"}}) {
        spoil(part, fault);
        EXPECT_THAT(failure(source == "copernicus" ? coast : wellington_box, {{option, source}}), HasSubstr(words));
    }
}

TEST_F(Fetch, PassingFaultsAreRetriedWithGrowingWaits) {
    spoil("resultOffset=7&", [](auto&, WebReply& reply, int earlier) {
        const WebReply cut{.body = reply.body, .cut_after = 40};
        reply = std::vector<WebReply>{{502},
                                      arcgis_error(500, "Busy"),
                                      cut,
                                      {200, reply.body.substr(0, 300)},
                                      {429, "", {{"Retry-After", "1"}}},
                                      {.hang = true},
                                      reply}[std::min(earlier, 6)];
    });
    const std::string log =
        fetch(wellington_box, only({{"--parcels", "linz"}, {"--retries", "9"}, {"--timeout", "1"}}));
    expect_every_parcel();
    std::vector<double> waits;
    for (std::size_t at = log.find("HTTP 502"); (at = log.find("again in ", at)) != std::string::npos; ++at) {
        waits.push_back(std::stod(log.substr(at + 9)));
    }
    ASSERT_EQ(waits.size(), 6U);
    EXPECT_GE(waits[3], 0.08);
    EXPECT_LT(waits[0], waits[3]);
    EXPECT_GE(waits[4], 1);
}

TEST_F(Fetch, AFailedRunGoesOnWhereItStopped) {
    const Options options{{"--parcels", "linz"}, {"--land-cover", "worldcover"}, {"--soil", "usgs"}};
    spoil("resultOffset=14&", [](auto&, WebReply& reply, int) { reply = {500}; });
    EXPECT_THAT(failure(wellington_box, options), HasSubstr("Run the same command"));
    mend();
    spoil("global_vs30", [](auto&, WebReply& reply, int) { reply = {500}; });
    failure(wellington_box, options);
    EXPECT_EQ(server.asked("resultOffset").size(), 2U); // of four
    const std::size_t cover_requests = server.asked("_Map.tif").size();
    mend();
    fetch(wellington_box, only(options));
    expect_every_parcel();
    EXPECT_TRUE(server.asked("resultOffset").empty());
    EXPECT_LT(server.asked("_Map.tif").size(), cover_requests); // its header, to see that it is unchanged
    EXPECT_THAT(sample_raster(fetched("worldcover"), {{174.775, -41.295}}), ElementsAre(30));
}

TEST_F(Fetch, AKilledRunGoesOnAndASecondAtOnceIsRefused) {
    spoil("resultOffset=14&", [](auto&, WebReply& reply, int) { reply.hang = true; });
    const int process = start_fetch(wellington_box, only({{"--parcels", "linz"}}));
    for (int i = 0; i < 6000 && server.asked("resultOffset=14&").empty(); ++i) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    EXPECT_THAT(failure(wellington_box, {{"--parcels", "linz"}}), HasSubstr("another fetch"));
    kill(process, SIGKILL);
    EXPECT_EQ(finish(process).code, 128 + SIGKILL);
    mend();
    fetch(wellington_box, only({{"--parcels", "linz"}}));
    expect_every_parcel();
    EXPECT_EQ(server.asked("resultOffset").size(), 2U);
}

TEST_F(Fetch, AWholeFileResumesByItsBytesUnlessItChanged) {
    spoil("near.csv.gz",
          [](auto&, WebReply& reply, int earlier) { reply.cut_after = earlier < 2 ? 100 : reply.cut_after; });
    failure(sydney_box, {{"--buildings", "microsoft"}, {"--retries", "0"}});
    fetch(sydney_box, only({{"--buildings", "microsoft"}}));
    ASSERT_EQ(server.asked("near.csv.gz").size(), 3U);
    EXPECT_EQ(server.asked("near.csv.gz")[2].request.header("Range"), "bytes=200-");
    EXPECT_EQ(server.asked("far.csv.gz").size(), 1U);
    EXPECT_EQ(record()["layers"][0]["features"], 25);

    spoil("near.csv.gz", [](auto&, WebReply& reply, int earlier) {
        reply = earlier == 0 ? WebReply{200, std::string(500, 'x'), {{"ETag", "\"v0\""}}, 100} : reply;
    });
    fetch(sydney_box, only({{"--buildings", "microsoft"}, {"--overwrite", ""}, {"--retries", "1"}}));
    EXPECT_EQ(record()["layers"][0]["features"], 25);
}

TEST_F(Fetch, AFileThatIsShortOnTheServerIsRefused) {
    spoil("near.csv.gz", [](auto&, WebReply& reply, int) { reply.body.resize(reply.body.size() / 2); });
    EXPECT_THAT(failure(sydney_box, {{"--buildings", "microsoft"}}), HasSubstr("not a whole gzip file"));
    spoil("Table3-2", [](auto&, WebReply& reply, int) { reply.body.resize(reply.body.rfind("\n-41.2") + 1); });
    EXPECT_THAT(failure(wellington_box, {{"--ts1170-5", "gns"}}), HasSubstr("lack a return period"));
}

TEST_F(Fetch, PagesMustAddUpToTheCount) {
    const auto shifted = [](int by, int times) -> Fault {
        return [by, times](WebRequest request, WebReply& reply, int earlier) {
            request.query["resultOffset"] = std::to_string(7 + by);
            reply = earlier < times ? serve_services(request) : reply;
        };
    };
    // An edit between two pages repeats one feature and skips another.
    spoil("resultOffset=7&", shifted(-1, 99));
    EXPECT_THAT(failure(wellington_box, {{"--parcels", "linz"}}), HasSubstr("counted 27 parcels, but sent 26"));
    spoil("resultOffset=7&", shifted(1, 1));
    EXPECT_THAT(fetch(wellington_box, only({{"--parcels", "linz"}})), HasSubstr("Reading them again"));
    expect_every_parcel();
}

TEST_F(Fetch, FeaturesInAnotherCrsAreRefused) {
    setenv("LINZ_API_KEY", served_linz_key.c_str(), 1);
    spoil("startIndex", [](WebRequest request, WebReply& reply, int) {
        request.query["srsName"] = "EPSG:4167";
        reply = serve_services(request);
    });
    EXPECT_THAT(failure(wellington_box, {{"--parcels", "linz-wfs"}}), HasSubstr("do not lie in the area"));
}

TEST_F(Fetch, TheLinzKeyReachesNoLogOrFile) {
    const Options options{{"--parcels", "linz-wfs"}, {"--buildings", "linz-wfs"}};
    EXPECT_THAT(fetch(wellington_box, only(options), 2), HasSubstr("LINZ_API_KEY"));
    setenv("LINZ_API_KEY", served_linz_key.c_str(), 1);
    spoil("startIndex=20", [](auto&, WebReply& reply, int) {
        reply.body =
            "<ows:ExceptionReport><ows:ExceptionText>" + served_linz_key + " is over its quota</ows:ExceptionText>";
    });
    EXPECT_THAT(failure(wellington_box, options), HasSubstr("*** is over its quota"));
    expect_nowhere(served_linz_key);
    mend();
    fetch(wellington_box, only(options));
    expect_nowhere(served_linz_key);
    expect_every_parcel();
    EXPECT_EQ(read_table(path("area/buildings.gpkg")).rows.size(), 25U);
}

TEST_F(Fetch, ACouncilsLayerIsReadByIdWithItsToken) {
    const std::string layer = server.url() + "/council/MapServer/3";
    EXPECT_THAT(failure(wellington_box, {{"--parcels", layer + "/query?where=1&token=wr0ng-t0ken"}}),
                HasSubstr("error 498"));
    EXPECT_EQ(server.asked().size(), 1U); // a refusal is not retried
    expect_nowhere("wr0ng-t0ken");
    setenv("ARCGIS_TOKEN", served_token.c_str(), 1);
    fetch(wellington_box, only({{"--parcels", layer + "/"}, {"--buildings", "linz"}}));
    expect_every_parcel();
    expect_nowhere(served_token);
    EXPECT_EQ(server.asked("token=").size(), server.asked("/council/").size());
    EXPECT_EQ(record()["layers"][0]["licence"], "Unknown");
}

TEST_F(Fetch, ABaseUrlMovesOneServiceAndRedirectsAreFollowed) {
    spoil("/moved/", [this](auto&, WebReply& reply, int) {
        reply = {302, "", {{"Location", server.url() + "/apps.usgs.gov/shakemap_geodata/vs30/global_vs30.tif"}}};
    });
    fetch(wellington_box, only({{"--soil", "usgs"}, {"--base-url", "usgs=" + server.url() + "/moved/vs30.tif"}}));
    EXPECT_FALSE(server.asked("/moved/vs30.tif").empty());
    EXPECT_THAT(sample_raster(fetched("vs30"), {{174.775, -41.295}}), ElementsAre(300));
}

TEST_F(Fetch, TheMirrorMayComeFromTheEnvironmentAndAlsoTakesRedirects) {
    // Every address here is the server's own, with or without the mirror.
    const std::string host = server.url().substr(7);
    spoil("/mirror/" + host, [this](const WebRequest& request, WebReply& reply, int) {
        reply = request.has("/old.tif") ? WebReply{301, "", {{"Location", server.url() + "/new.tif"}}}
                                        : serve_file(request, usgs_vs30());
    });
    std::vector<std::string> arguments{"fetch", "--bbox", wellington_box, "--output", "area"};
    for (const char* service : {"linz-arcgis", "linz-wfs", "nsw", "vic", "qld", "linz-elevation", "ga", "copernicus",
                                "worldcover", "microsoft", "usgs", "gns"}) {
        arguments.insert(arguments.end(),
                         {"--base-url", fmt::format("{}={}/old.tif?sig=s3cret", service, server.url())});
    }
    for (const auto& [option, value] : only({{"--soil", "usgs"}})) {
        arguments.insert(arguments.end(), {option, value});
    }
    setenv("SITEHAZARD_MIRROR", (server.url() + "/mirror/").c_str(), 1);
    const Outcome outcome = program(arguments);
    unsetenv("SITEHAZARD_MIRROR");
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    EXPECT_EQ(server.asked("/mirror/" + host).size(), server.asked().size());
    expect_nowhere("s3cret");
}

TEST_F(Fetch, OverwriteReplacesOnlyTheEarlierFetch) {
    fetch(wellington_box, only({{"--soil", "usgs"}}));
    write("area/notes.txt", "mine");
    server.forget();
    EXPECT_THAT(fetch(wellington_box, only({{"--parcels", "linz"}}), 2), HasSubstr("--overwrite"));
    EXPECT_TRUE(server.asked().empty());
    write("area/parcels.gpkg", "mine");
    EXPECT_THAT(fetch(wellington_box, only({{"--parcels", "linz"}, {"--overwrite", ""}}), 2), HasSubstr("Move it"));
    EXPECT_EQ(read_file(path("area/parcels.gpkg")), "mine");
    std::filesystem::remove(path("area/parcels.gpkg"));
    fetch(wellington_box, only({{"--parcels", "linz"}, {"--overwrite", ""}}));
    EXPECT_EQ(fetched("vs30"), "");
    EXPECT_EQ(read_file(path("area/notes.txt")), "mine");
    write("area/fetch.json", R"({"format_version": 99})");
    EXPECT_THAT(fetch(wellington_box, only({{"--parcels", "linz"}, {"--overwrite", ""}}), 2),
                HasSubstr("a later sitehazard"));
}

TEST_F(Fetch, TheChathamsLieWestOfTheDateLine) {
    for (const char* box : {"-176.57,-43.96,-176.55,-43.94", "183.43,-43.96,183.45,-43.94"}) {
        server.forget();
        EXPECT_THAT(failure(box, {{"--elevation", "linz,copernicus"}}), HasSubstr("no land"));
        EXPECT_EQ(server.asked("S44_00_W177_00_DEM.tif").size(), 1U);
    }
}

TEST_F(Fetch, AWrongRequestIsRefusedBeforeAnyDownload) {
    for (const auto& [box, options, words] : std::vector<std::tuple<std::string, Options, std::string>>{
             {"-41.3,174.7,-41.2,174.8", {}, "swapped"},
             {"174.7,41.2,174.8,41.3", {}, "minus sign"},
             {"174.7,-41.2,174.8,-41.3", {}, "South is the more negative"},
             {"1748000,5427000,1749000,5428000", {}, "in degrees"},
             {"170,-45,175,-40", {}, "in parts"},
             {wellington_box, {{"--elevation", "copernicos"}}, "Did you mean"},
             {wellington_box, {{"--parcels", server.url() + "/council/MapServer"}}, "ends in a number"},
             {wellington_box, {{"--base-url", "usgz=" + server.url()}}, "Did you mean"},
             {wellington_box, {{"--base-url", "usgs=vs30.tif"}}, "must start with"},
             {wellington_box, only({}), "nothing to fetch"}}) {
        EXPECT_THAT(fetch(box, options, 2), HasSubstr(words));
    }
    EXPECT_TRUE(server.asked().empty());
}

} // namespace
} // namespace sitehazard::testing
