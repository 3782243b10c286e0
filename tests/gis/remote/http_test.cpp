#include "base/error.hpp"
#include "gis/remote/point_labels.hpp"
#include "gis/remote/remote_raster.hpp"
#include "support/loopback.hpp"
#include "support/workspace.hpp"

#include <gdal_priv.h>

#include <array>
#include <atomic>

namespace sitehazard::testing {
namespace {

using ::testing::ThrowsMessage;

class GisRemote : public Workspace {
protected:
    /// 600 cells of 1 m each way, which hold their easting from `home`. The file has nine tiles.
    std::string geotiff() {
        write_raster(path("served.tif"), {{home, home + Point{600, 600}}, 1}, [](Point p) { return p.x - home.x; });
        return read_file(path("served.tif"));
    }
    static HttpOptions options(const LoopbackServer& server) {
        return {.mirror = server.url(),
                .retries = 2,
                .first_wait = 0.001,
                .secrets = {"s3cret"},
                .log = [](const std::string&) {}};
    }
    std::atomic<int> requests = 0;
};

TEST_F(GisRemote, PassingFaultsAreRetriedAndOthersAreNot) {
    const LoopbackServer server([this](const WebRequest& request) -> WebReply {
        return request.has("gone") ? WebReply{404} : WebReply{++requests < 3 ? 503 : 200, "answer"};
    });
    Http http(options(server));
    EXPECT_EQ(http.get(server.url() + "/busy"), "answer");
    EXPECT_THAT([&] { http.get(server.url() + "/s3cret/gone"); },
                ThrowsMessage<RunError>(HasSubstr("/***/gone failed (HTTP 404")));
    EXPECT_EQ(server.asked("gone").size(), 1U);
}

TEST_F(GisRemote, AServicesOwnReasonIsShownUnderAnyStatus) {
    WebReply reply;
    std::mutex mutex;
    LoopbackServer server([&](const WebRequest&) {
        const std::scoped_lock lock(mutex);
        return reply;
    });
    for (const auto& [given, words, tries] : std::vector<std::tuple<WebReply, std::string, std::size_t>>{
             {{200, R"({"error":{"code":400,"message":null,"details":["No field x"]}})"}, "error 400: No field x", 1},
             {{400, R"({"error":{"code":400,"message":"Bad","details":"worse"}})"}, "HTTP 400: Bad worse", 1},
             {{200, R"({"error":{"code":404,"message":"Layer not found"}})"}, "Layer not found", 1},
             {{200, R"({"error":"Busy"})"}, "error: Busy", 3},
             {{503, "Down until\nMonday"}, "HTTP 503: Down until Monday", 3},
             {{502, "<html>A page</html>"}, "(HTTP 502)", 3},
             {{403, "<Error><Message>Access Denied</Message></Error>"}, "refused: Access Denied", 1},
             {{400, "<ows:ExceptionText>Key &quot;s3cret&quot;</ows:ExceptionText>"}, "Key \"***\"", 1},
             {{400, std::string(487, 'x') + "s3cret"}, "x***)", 1},
             {{429, "", {{"Retry-After", "Fri, 31 Dec 2100 23:59:59 GMT"}}}, "asks for a wait of", 1},
             {{200, R"({"error":{"code":429,"details":["Retry after 30 min."]}})"}, "a wait of 30 minutes", 1}}) {
        {
            const std::scoped_lock lock(mutex);
            reply = given;
        }
        server.forget();
        EXPECT_THAT([&] { Http(options(server)).get(server.url() + "/a"); }, ThrowsMessage<RunError>(HasSubstr(words)));
        EXPECT_EQ(server.asked().size(), tries) << words;
    }
}

TEST_F(GisRemote, ASlowQueryOutlastsTheUsualTimeout) {
    const LoopbackServer server([](const WebRequest& request) {
        return WebReply{.body = "answer", .hang = request.has("never"), .delay = request.has("never") ? 0 : 2.5};
    });
    HttpOptions impatient = options(server);
    impatient.retries = 0;
    impatient.timeout = 1;
    Http http(impatient);
    EXPECT_GT(impatient.slow_timeout, 300); // LINZ's limit on a query
    EXPECT_EQ(http.get(Http::Query{.url = [&] { return server.url() + "/wfs"; }, .slow = true}), "answer");
    EXPECT_THAT([&] { http.get(server.url() + "/never"); }, ThrowsMessage<RunError>(HasSubstr("Timeout")));
}

TEST_F(GisRemote, ABrokenDownloadGoesOnFromWhereItStopped) {
    const LoopbackServer server([this](const WebRequest& request) {
        WebReply reply = serve_file(request, "0123456789");
        reply.cut_after = ++requests == 1 ? 4 : std::string::npos;
        return reply;
    });
    Http(options(server)).download(server.url() + "/a", path("a"), [](const std::string&) {});
    EXPECT_EQ(read_file(path("a")), "0123456789");
    EXPECT_EQ(server.asked().at(1).request.header("Range"), "bytes=4-");
}

TEST_F(GisRemote, AWindowOfARasterCostsOnlyItsBlocksAndSurvivesACut) {
    const std::string bytes = geotiff();
    const LoopbackServer server([&](const WebRequest& request) {
        WebReply reply = serve_file(request, bytes);
        reply.cut_after = ++requests == 2 ? 100 : std::string::npos;
        return reply;
    });
    Http http(options(server));
    RemoteRaster(http, server.url() + "/a.tif", 0, "").read({300, 300, 10, 10}).write(path("window.tif"));
    EXPECT_THAT(sample_raster(path("window.tif"), {home + Point{304.5, 295}}), ElementsAre(304.5));
    EXPECT_LT(http.bytes_received(), bytes.size() / 4);
}

TEST_F(GisRemote, AFetchedRasterIsScaledAndItsMaskedCellsAreNoData) {
    write_raster(path("a.tif"), {.box = {home, home + Point{20, 10}}, .declare_nodata = false},
                 [](Point) { return 50; });
    {
        const CPLConfigOptionSetter internal("GDAL_TIFF_INTERNAL_MASK", "YES", false);
        const GDALDatasetUniquePtr file(GDALDataset::Open(path("a.tif").c_str(), GDAL_OF_RASTER | GDAL_OF_UPDATE));
        GDALRasterBand& band = *file->GetRasterBand(1);
        band.SetScale(0.5);
        std::array<std::uint8_t, 2> mask{255, 0};
        ASSERT_EQ(file->CreateMaskBand(GMF_PER_DATASET), CE_None);
        ASSERT_EQ(band.GetMaskBand()->RasterIO(GF_Write, 0, 0, 2, 1, mask.data(), 2, 1, GDT_Byte, 0, 0), CE_None);
    }
    const std::string bytes = read_file(path("a.tif"));
    const LoopbackServer server([&](const WebRequest& request) { return serve_file(request, bytes); });
    Http http(options(server));
    const auto expected = ElementsAre(25, ::testing::IsNan());
    EXPECT_THAT(RemoteRaster(http, server.url() + "/a.tif", 0, "").read({0, 0, 2, 1}).grid.cells, expected);
    EXPECT_THAT(read_fetched_grid(path("a.tif"), "").grid.cells, expected);
}

TEST_F(GisRemote, ARasterThatChangesMidReadIsRefused) {
    const std::string bytes = geotiff();
    const LoopbackServer server(
        [&](const WebRequest& request) { return serve_file(request, bytes, ++requests == 1 ? "old" : "new"); });
    Http http(options(server));
    EXPECT_THAT(
        [&] {
            RemoteRaster(http, server.url() + "/a.tif", 0, "").read({300, 300, 10, 10}).write(path("a.tif"));
        },
        ThrowsMessage<RunError>(HasSubstr("changed while it was being read")));
}

TEST_F(GisRemote, PolygonsTakeTheFirstOfTheAddressesInThem) {
    FeatureFile(path("lots.gpkg"), 2193, {"id"})
        .add(polygon_wkt({home, home + Point{100, 0}, home + Point{0, 100}}), {1.0})
        .add(box_wkt(home + Point{500, 0}, 10, 10), {2.0});
    FeatureFile(path("points.gpkg"), 2193, {"$text"})
        .add(point_wkt(home + Point{10, 10}), {"11 High St"})
        .add(point_wkt(home + Point{20, 10}), {"9 High St"})
        .add(point_wkt(home + Point{90, 90}), {"1 In the box, but not the triangle"});
    EXPECT_EQ(label_polygons(path("lots.gpkg"), "address", path("points.gpkg"), "text"), 1U);
    const std::vector<Row> rows = read_table(path("lots.gpkg")).rows;
    EXPECT_EQ(rows.at(0).text("address"), "9 High St and 1 more");
    EXPECT_EQ(rows.at(1).text("address"), "");
    EXPECT_EQ(label_polygons(path("lots.gpkg"), "address", path("points.gpkg"), "text"), 0U); // its own is kept
}

TEST(GisLinks, FollowRfc3986) {
    EXPECT_EQ(resolve_url("http://a/b/c/d;p?q", "../g"), "http://a/b/g"); // its section 5.4.1
    EXPECT_EQ(url_encoded("a b/\u014c~"), "a%20b%2F%C5%8C~");
    EXPECT_EQ(url_decoded("a+b%20%2B%C5%8C LIKE 'x%'"), "a b +\u014c LIKE 'x%'");
}

} // namespace
} // namespace sitehazard::testing
