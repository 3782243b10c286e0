#include "commands/serve/served.hpp"

namespace sitehazard::testing {
namespace {

/// A synthetic parcel on level ground, at the east end of three rows of houses. Forest lies to its north and east, and
/// grass to its south.
class ServedWhatIf : public Serving<Workspace> {
protected:
    const std::string id = "it's $(lot) \"1\"";
    const std::string named = "id=" + escaped_for_query(id);
    static constexpr Point neighbour{-25, 0};
    const std::vector<Point> wood{{-400, 40}, {400, 40}, {400, 700}, {-400, 700}};

    void write_job(const std::string& more = "") const {
        FeatureFile(path("parcels.gpkg"), 2193, {"$lot"}).add(box_wkt(home, 20, 20), {id});
        {
            FeatureFile houses(path("houses.gpkg"), 2193, {"height"});
            for (int i = 0; i < 12; ++i) {
                houses.add(box_wkt(home + Point{-25.0 * (i % 4), 25.0 * (std::floor(i / 4.0) - 1)}, 14, 14), {6.0});
            }
        }
        const auto code = [](Point p) {
            const double wild = p.y < -40 ? 30 : 10;
            return p.x < 20 && std::abs(p.y) < 40 ? 50 : wild;
        };
        write("job.toml", "[sites]\npath = 'parcels.gpkg'\nid = 'lot'\n[layers.buildings]\npath = 'houses.gpkg'\n"
                          "height = 'height'\n" +
                              level_ground() + cover(code) + typed_inputs + "height = 5\n" + more);
    }

    static std::string lonlat(const std::vector<Point>& offsets) {
        const Reprojection to_degrees("EPSG:2193", "EPSG:4326");
        std::string text;
        for (const Point offset : offsets) {
            const Point position = to_degrees(home + offset);
            text += fmt::format("{}{:.8f},{:.8f}", text.empty() ? "" : ",", position.x, position.y);
        }
        return text;
    }

    /// The site's row from a run of the job with a development layer of one area.
    Row developed(std::vector<Point> corners, const std::string& keys) {
        for (Point& corner : corners) {
            corner = corner + home;
        }
        std::filesystem::remove(path("works.gpkg"));
        FeatureFile(path("works.gpkg"), 2193, {}).add(polygon_wkt(corners));
        write("works.toml", read_file(path("job.toml")) + "[layers.development]\npath = 'works.gpkg'\n" + keys);
        EXPECT_EQ(program({"run", "works.toml", "-o", "works_out.gpkg", "--overwrite"}).code, 0);
        return read_table(path("works_out.gpkg")).rows.at(0);
    }

    template <typename Expected>
    static void expect_wind(const nlohmann::json& result, const Expected& expected, double tolerance = 0) {
        for (const char* family : {"tc", "mz", "ms", "vsit"}) {
            for (std::size_t d = 0; d < 8; ++d) {
                const std::string name = column(family, d);
                const double value = expected[name];
                EXPECT_NEAR(result[name].get<double>(), value, tolerance * value) << name;
            }
        }
    }
};

TEST_F(ServedWhatIf, TakingAwayANeighbourIsAsIfItHadNeverBeenMapped) {
    write_job();
    serve();
    const nlohmann::json before = result_of(named);
    const nlohmann::json after = result_of(named + "&remove=" + lonlat({neighbour}));
    expect_wind(after, developed({{-28, -3}, {-22, -3}, {-22, 3}, {-28, 3}}, "remove_buildings = true\n"));
    EXPECT_GT(after["ms_w"], before["ms_w"]);
    EXPECT_EQ(after["ms_n"], before["ms_n"]);
}

TEST_F(ServedWhatIf, DrawnTreesAreAsADevelopmentLayerWouldHaveThem) {
    write_job();
    serve();
    const nlohmann::json before = result_of(named);
    const nlohmann::json cleared = result_of(named + "&clear=" + lonlat(wood));
    expect_wind(cleared, developed(wood, "category = 2\n"));
    EXPECT_EQ(before["tc_n"], 2.5);
    EXPECT_EQ(cleared["tc_n"], 2);

    const std::vector<Point> field{{-300, -40}, {300, -40}, {300, -700}, {-300, -700}};
    const nlohmann::json planted = result_of(named + "&plant=" + lonlat(field));
    expect_wind(planted, developed(field, "category = 2.5\n"));
    EXPECT_LT(planted["vsit_s"], before["vsit_s"]);
}

TEST_F(ServedWhatIf, ItLeavesNoTraceInOtherAnswers) {
    write_job();
    serve();
    const std::vector<std::string> targets{"/api/site?" + named, "/api/site?" + named + "&set=height=60",
                                           "/api/site?" + named + "&clear=" + lonlat(wood),
                                           "/api/site?" + named + "&remove=" + lonlat({neighbour})};
    std::vector<std::string> alone;
    std::transform(targets.begin(), targets.end(), std::back_inserter(alone), [&](auto& one) { return get(one).body; });
    std::vector<std::jthread> clients;
    for (std::size_t first = 0; first < targets.size(); ++first) {
        clients.emplace_back([&, first] {
            for (std::size_t i = first; i < first + targets.size(); ++i) {
                EXPECT_TRUE(get(targets[i % targets.size()]).body == alone[i % targets.size()]) << i;
            }
        });
    }
}

TEST_F(ServedWhatIf, WhatIsMadeUnderOneSaysSo) {
    write_job();
    ASSERT_EQ(program({"run", "job.toml"}).code, 0);
    serve();
    const std::string run = answer("/health")["run_id"];
    EXPECT_THAT(text_of_pdf(get("/statement.pdf?" + named).body), AllOf(HasSubstr(run), Not(HasSubstr("WHAT IF"))));
    EXPECT_EQ(get("/site?" + named).body.find("not the site as it is"), std::string::npos);
    for (const auto& [change, words] :
         std::map<std::string, std::string>{{"&set=height=12", "Roof height set to 12 m"},
                                            {"&set=ms_ne=0.9", "Shielding multiplier from the NE set to 0.9"},
                                            {"&remove=" + lonlat({neighbour}), "1 neighbouring building taken away"},
                                            {"&clear=" + lonlat(wood), "1 area cleared"}}) {
        const std::string query = named + change;
        EXPECT_THAT(text_of_pdf(get("/statement.pdf?" + query).body),
                    AllOf(HasSubstr("WHAT IF"), HasSubstr(words), Not(HasSubstr(run))));
        const std::string page = get("/site?" + query).body;
        EXPECT_NE(page.find("not the site as it is.</b> " + words), std::string::npos) << words;
        EXPECT_NE(get("/api/site?" + query).body.find(change.starts_with("&set") ? "=set" : words), std::string::npos);
    }
}

TEST_F(ServedWhatIf, ItSetsBeforeBesideAfterAndOffersTheNeighbours) {
    write_job();
    serve();
    const nlohmann::json plain = answer("/api/what-if?" + named);
    EXPECT_EQ(plain["determine"], nullptr);
    ASSERT_EQ(plain["neighbours"].size(), 11);
    const nlohmann::json west = *std::find_if(plain["neighbours"].begin(), plain["neighbours"].end(),
                                              [](const auto& one) { return one["direction"] == "W"; });
    EXPECT_EQ(west["distance"], 25);
    EXPECT_EQ(west["role"], "counts");
    const std::string at = fmt::format("{},{}", west["at"][0].get<double>(), west["at"][1].get<double>());
    EXPECT_EQ(result_of(named + "&remove=" + at), result_of(named + "&remove=" + lonlat({neighbour})));

    std::map<std::string, std::string> rows;
    const nlohmann::json changed = answer("/api/what-if?" + named + "&set=soil_class=E&set=mt=2");
    for (const nlohmann::json& row : changed["rows"]) {
        rows[row["column"]] = row["before"].get<std::string>() + " > " + row["after"].get<std::string>();
    }
    EXPECT_EQ(rows["soil_class"], "C > E");
    EXPECT_EQ(rows["mt_sw"], "1.000 > 2.000");
    EXPECT_EQ(rows["wind_zone"], result_of(named)["wind_zone"].get<std::string>() + " > Specific design");
}

TEST_F(ServedWhatIf, TheCommandThatItOffersRecordsIt) {
    write_job("[layers.determinations]\npath = 'findings.gpkg'\n");
    static_cast<void>(in_shell("sitehazard determine job.toml --set mt=1 --author A --reference elsewhere --at=" +
                               lonlat({{500, 500}}))); // which makes the file
    serve();
    const std::string query = named + "&set=height=5.5&remove=" + lonlat({neighbour}) + "&clear=" + lonlat(wood);
    const nlohmann::json supposed = result_of(query);
    static_cast<void>(in_shell(answer("/api/what-if?" + query)["determine"]));
    ASSERT_TRUE(comes_true([&] { return result_of(named)["determination"] == "YOUR REFERENCE"; })) << server_log();
    const nlohmann::json recorded = result_of(named);
    expect_wind(recorded, supposed, 3e-4); // each multiplier is recorded to four decimals
    EXPECT_GE(recorded["vsit_max"], supposed["vsit_max"]);
    for (const char* name : {"height", "wind_zone", "table_zone"}) {
        EXPECT_EQ(recorded[name], supposed[name]);
    }
}

} // namespace
} // namespace sitehazard::testing
