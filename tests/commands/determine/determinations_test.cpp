#include "commands/determine/determined.hpp"
#include "commands/map/map_fixture.hpp"

namespace sitehazard::testing {
namespace {

class Determinations : public Determined {
protected:
    [[nodiscard]] FeatureFile findings(const std::vector<std::string>& more) const {
        return anew("found.gpkg", plus({"$reference", "$author", "$date"}, more));
    }
    static std::string lot(int number) { return box_wkt(home + Point{30.0 * number, 0}, 30, 30); }
};

TEST_F(Determinations, OneSurvivesASubdivisionAndARefresh) {
    std::vector<Parcel> parcels = street(4);
    write("job.toml", job = deliver(parcels) + inputs + layer);
    determine({"--id", "p1", "--set", "mt=1.3", "--reference", "RC-1"});
    publish(job);
    EXPECT_NEAR(sites()["p1"]["vsit_max"], street_speed * 1.3, 1e-3);

    subdivide(parcels, 1);
    deliver(parcels);
    passes();
    auto rows = sites();
    for (const char* id : {"p1a", "p1b"}) {
        EXPECT_EQ(rows[id].text("determination"), "RC-1");
        EXPECT_EQ(rows[id].text("wind_zone"), "Extra high") << "53.2 m/s";
        EXPECT_THAT(rows[id].text("sources"), HasSubstr("mt=determination"));
        EXPECT_THAT(rows[id].text("overridden"), HasSubstr("mt_n=1.3 (was 1)"));
    }
    for (const char* id : {"p0", "p2"}) {
        EXPECT_EQ(rows[id].text("determination"), "");
        EXPECT_EQ(rows[id].text("wind_zone"), "High");
        EXPECT_THAT(rows[id].text("flags"), Not(HasSubstr("determination"))) << "a shared boundary is no overlap";
    }
}

TEST_F(Determinations, EachReportShowsOneBesideWhatItReplaced) {
    write("job.toml", job = deliver(street(2)) + inputs + layer);
    determine({"--id", "p0", "--set", "soil_class=D", "--reference", "RC-0"});
    publish(job);
    std::filesystem::copy_file(path(output), path("before.gpkg"));
    determine({"--id", "p1", "--set", "mt=1.3", "--reference", "RC-1", "--note", "A <b>spur</b>"});
    passes();
    EXPECT_THAT(expect(0, {"site", "job.toml", "--id", "p1"}),
                AllOf(HasSubstr("mt = 1.3 (was 1)."), HasSubstr("Without it: wind_zone High")));
    EXPECT_EQ(site({"--id", "p1"})["working"]["determinations"][0]["values"]["mt"]["replaced"], "1");
    expect(0, {"site", "job.toml", "--id", "p1", "--html", "site.html"});
    const std::string page = text_of("site.html");
    EXPECT_NE(page.find("1.3 (was 1)."), std::string::npos);
    EXPECT_NE(page.find("A &lt;b&gt;spur"), std::string::npos);
    expect(0, {"diff", "before.gpkg", output, "--output", "changes.csv"});
    const std::vector<Row> changes = read_table(path("changes.csv")).rows;
    ASSERT_EQ(changes.size(), 1);
    EXPECT_EQ(changes[0].text("site_id"), "p1");
    EXPECT_EQ(changes[0].text("cause"), "determination");
}

TEST_F(Determinations, TheyOutrankAllButSet) {
    findings({"mt", "height"}).add(lot(0), {"RC-1", "A. Engineer", "2020-01-01", 1.2, 10.0});
    write("job.toml",
          job = deliver(street(2)) + joined("mt", "p0,1.1\np1,1.1\n") + inputs + layer + "[overrides]\nmt = 1.05\n");
    publish(job);
    EXPECT_NEAR(sites()["p0"]["vsit_max"], 45 * 1.0 * 1.2, 1e-3) << "M_z,cat is 1 at 10 m";
    EXPECT_THAT(sites()["p0"].text("overridden"),
                AllOf(HasSubstr("height=10 (was 5)"), HasSubstr("mt_n=1.2 (was 1.1)")));
    EXPECT_NEAR(sites()["p1"]["vsit_max"], street_speed * 1.1, 1e-3);

    const nlohmann::json json = site({"--id", "p0", "--set", "mt=1.4"});
    EXPECT_EQ(json["result"]["mt_n"], 1.4);
    const nlohmann::json values = json["working"]["determinations"][0]["values"];
    EXPECT_EQ(values["mt"]["unused"], "outranked by --set");
    EXPECT_EQ(values["height"]["replaced"], "5");
}

TEST_F(Determinations, AFinalZoneChangesNoSpeedAndOutranksTheLeastZone) {
    findings({"$wind_zone"}).add(lot(0), {"RC-1", "A. Engineer", "2020-01-01", "M"});
    anew("least.gpkg", {"$zone"}).add(box_wkt(home, 500, 500), {"Very high"});
    publish(deliver(street(2)) + inputs + layer + "[layers.least_zone]\npath = 'least.gpkg'\n");
    auto rows = sites();
    EXPECT_EQ(rows["p0"].text("wind_zone"), "Medium");
    EXPECT_EQ(rows["p0"].text("speed_zone"), "High");
    EXPECT_NEAR(rows["p0"]["vsit_max"], street_speed, 1e-3);
    EXPECT_FALSE(rows["p0"].flagged("zone_raised"));
    EXPECT_EQ(rows["p1"].text("wind_zone"), "Very high");
    EXPECT_EQ(record(output)["wind_zones"]["Medium"], 1);
    EXPECT_THAT(expect(0, {"site", "job.toml", "--id", "p0"}),
                AllOf(HasSubstr("Wind zone Medium (NZS 3604), by an engineer's determination"),
                      HasSubstr("RC-1 by A. Engineer, 2020-01-01: wind_zone = Medium (was Very high).")));
}

TEST_F(Determinations, TheLatestWinsForEachHazard) {
    const Value none;
    findings({"mt", "ms", "$soil_class", "$wind_zone"})
        .add(lot(0), {"late", "A. Engineer", "2021-01-01", none, 0.9, none, none})
        .add(lot(0), {"early", "A. Engineer", "2020-01-01", 1.3, none, "E", "Low"})
        .add(lot(1), {"first", "A. Engineer", "2020-01-01", 1.3, none, none, none})
        .add(lot(1), {"second", "A. Engineer", "2020-01-01", 1.1, none, none, none})
        .add(lot(2), {"hill", "A. Engineer", "2020-01-01", 1.3, none, none, none})
        .add(lot(2), {"zone", "A. Engineer", "2021-01-01", none, none, none, "Low"})
        .add(lot(3), {"future", "A. Engineer", "2999-01-01", 1.3, none, none, none});
    const std::vector<Row> rows = screen(deliver(street(4)) + inputs + layer);
    EXPECT_EQ(rows[0].text("determination"), "late");
    EXPECT_NEAR(rows[0]["vsit_max"], street_speed * 0.9, 1e-3);
    EXPECT_EQ(rows[0].text("wind_zone"), "Medium") << "36.9 m/s";
    EXPECT_EQ(rows[0].text("soil_class"), "E");
    EXPECT_EQ(rows[1].text("determination"), "second");
    EXPECT_EQ(rows[1]["mt_n"], 1.1);
    EXPECT_EQ(rows[2].text("wind_zone"), "Low");
    EXPECT_EQ(rows[2]["mt_n"], 1.3);
    EXPECT_EQ(rows[3].text("determination"), "");
    EXPECT_THAT(last_log, HasSubstr("future by A. Engineer, 2999-01-01"));
}

TEST_F(Determinations, ARefreshNoticesAnExpiryThoughNoFileChanged) {
    findings({"$expires", "mt"})
        .add(box_wkt(home, 2000, 2000), {"RC-1", "A. Engineer", "2020-01-01", "2030-06-30", 1.3});
    set_day("2030-06-29");
    publish(deliver(street(10)) + inputs + layer);
    set_day("2030-06-30");
    expect(0, {"run", "job.toml", "--output", output, "--refresh"});
    EXPECT_EQ(record(output)["computed"], 0) << "it holds on its last day";
    set_day("2030-07-01");
    passes();
    const Row row = sites()["p0"];
    EXPECT_EQ(row.text("wind_zone"), "High");
    EXPECT_EQ(row.text("determination"), "");
    EXPECT_TRUE(row.flagged("determination_expired"));
    ASSERT_EQ(listed().size(), 10);
    EXPECT_EQ(listed()[0].text("cause"), "determination");
    EXPECT_EQ(listed()[0].text("other_causes"), "");
    EXPECT_EQ(record(output)["inputs"]["determinations"]["entries"][0]["standing"], "expired");
    EXPECT_THAT(expect(0, {"site", "job.toml", "--id", "p0"}), HasSubstr("expired on 2030-06-30"));
}

TEST_F(Determinations, OneThatHasGoneIsNamedAndGuardedAgainst) {
    const auto keep = [this](bool wide) {
        FeatureFile file = findings({"mt"});
        file.add(lot(20), {"RC-1", "A. Engineer", "2020-01-01", 1.3});
        if (wide) {
            file.add(box_wkt(home, 2000, 2000), {"RC-2", "A. Engineer", "2020-01-01", 1.3});
        }
    };
    keep(true);
    publish(deliver(street(10)) + inputs + layer);
    keep(false);
    EXPECT_THAT(refused(), HasSubstr("layers.determinations puts 10 of the 10 sites"));
    EXPECT_THAT(passes({"--force"}), HasSubstr("determination RC-2 by A. Engineer"));
}

TEST_F(Determinations, TheyServeAPointAndAMapByPosition) {
    findings({"$wind_zone"})
        .add(box_wkt(home + Point{10, 10}, 20, 20), {"area", "A. Engineer", "2020-01-01", "Low"})
        .add(point_wkt(home + Point{70, 10}), {"point", "A. Engineer", "2020-01-01", "Extra high"});
    write("job.toml", deliver(street(4)) + inputs + layer);
    EXPECT_EQ(site({"--at", place({15, 15})})["result"]["determination"], "area");
    EXPECT_EQ(site({"--at", place({74, 10})})["result"]["determination"], "point");
    EXPECT_TRUE(site({"--at", place({76, 10})})["result"]["determination"].is_null());
    EXPECT_EQ(site({"--id", "p2"})["result"]["determination"], "point") << "it lies in that parcel";
    expect(0, {"map", "job.toml", "--output", "map", "--layers", "wind_zone", "--resolution", "20", "--crs",
               "EPSG:2193", "--extent", place({0, 0}) + "," + place({80, 20})});
    const MapRaster zones(path("map/wind_zone.tif"));
    std::vector<std::string> names;
    for (const double code : zones.cells()) {
        names.push_back(zones.class_name(code));
    }
    EXPECT_THAT(names, ElementsAre("Low", "High", "High", "Extra high"));
}

TEST_F(Determinations, PartOfAParcelIsFlaggedOrWeighedAsItsWorst) {
    const auto eastern_third = [](int number) { return box_wkt(home + Point{30.0 * number + 10, 0}, 10, 30); };
    findings({"$wind_zone"})
        .add(eastern_third(0), {"raises", "A. Engineer", "2020-01-01", "Extra high"})
        .add(box_wkt(home + Point{25, 0}, 20, 30), {"lowers", "A. Engineer", "2020-01-01", "Low"});
    const std::string parcels = deliver(street(2));
    std::vector<Row> rows = screen(parcels + inputs + layer);
    EXPECT_EQ(rows[0].text("wind_zone"), "High");
    EXPECT_TRUE(rows[0].flagged("determination_elsewhere"));
    EXPECT_EQ(rows[1].text("wind_zone"), "Low");
    rows = screen(parcels + "position = 'worst'\n" + inputs + layer);
    EXPECT_EQ(rows[0].text("wind_zone"), "Extra high");
    EXPECT_EQ(rows[0].text("determination"), "raises");
    EXPECT_EQ(rows[1].text("wind_zone"), "High") << "part of it is not determined";
    EXPECT_TRUE(rows[1].flagged("determination_elsewhere"));
}

TEST_F(Determinations, AHeightWidensTheGroundThatIsRead) {
    FeatureFile(path("cover.gpkg"), 2193, {"tc"})
        .add(box_wkt(home, 5000, 5000), {3.0})
        .add(box_wkt(home + Point{0, 6500}, 20'000, 8000), {3.0});
    findings({"height"}).add(lot(0), {"RC-1", "A. Engineer", "2020-01-01", 150.0});
    const std::string base = deliver(street(1)) + typed_inputs +
                             "mt = 1\n[layers.land_cover]\npath = 'cover.gpkg'\n"
                             "field = 'tc'\nclasses = { 3 = 3 }\n";
    EXPECT_EQ(screen_one(base + layer)["tc_n"], 3);
}

TEST_F(Determinations, TheyReachACalculator) {
    findings({"$wind_zone"}).add(lot(0), {"RC-1", "A. Engineer", "2020-01-01", "Extra high"});
    write("job.toml", deliver(street(1)) + inputs + layer);
    std::string text = expect(0, {"assess", "--template", "bracing"});
    text.insert(text.find("\nwind_zone") + 1, "# ");
    write("case.toml", text + "\n[site]\njob = 'job.toml'\nid = 'p0'\n");
    EXPECT_THAT(expect(0, {"assess", "case.toml"}), AllOf(HasSubstr("Extra high"), HasSubstr("RC-1 by A. Engineer")));
}

TEST_F(Determinations, ABadOneIsRefusedByItsFeature) {
    const std::string text = deliver(street(1)) + inputs + layer;
    const auto refusal_of = [&](const std::string& wkt, const std::vector<Value>& values) {
        findings({"$expires", "$mt"}).add(lot(5), {"RC-1", "A. Engineer", "2020-01-01", "", "1.1"}).add(wkt, values);
        std::string log = refusal(text);
        EXPECT_THAT(log, HasSubstr("found.gpkg, feature 2"));
        return log;
    };
    EXPECT_THAT(refusal_of(lot(0), {"RC-2", "", "2020-01-01", "", "1.1"}), HasSubstr("no author"));
    EXPECT_THAT(refusal_of(lot(0), {"RC-2", "B", "2020-02-30", "", "1.1"}), HasSubstr("not a date"));
    EXPECT_THAT(refusal_of(lot(0), {"RC-2", "B", "2020-01-01", "2019-01-01", "1.1"}), HasSubstr("before its date"));
    EXPECT_THAT(refusal_of(lot(0), {"RC-2", "B", "2020-01-01", "", "11"}), HasSubstr("mt: '11' is out of range"));
    EXPECT_THAT(refusal_of(lot(0), {"RC-2", "B", "2020-01-01", "", ""}), HasSubstr("no value"));
    EXPECT_THAT(refusal_of("", {"RC-2", "B", "2020-01-01", "", "1.1"}), HasSubstr("no polygon or point"));
    std::filesystem::remove(path("found.gpkg"));
    EXPECT_THAT(refusal(text), HasSubstr("sitehazard determine"));
}

TEST_F(Determinations, ASpreadsheetOfThemIsRead) {
    write("found.csv",
          fmt::format("Reference;Author;Date;Wind Zone;MT;soil;WKT\r\nRC-1;A. Engineer;3/4/2020;very high;1,1;D;{}\r\n",
                      lot(0)));
    const Row row =
        screen_one(deliver(street(1)) + inputs + "[layers.determinations]\npath = 'found.csv'\ncrs = 'EPSG:2193'\n");
    EXPECT_EQ(row.text("wind_zone"), "Very high");
    EXPECT_EQ(row["mt_n"], 1.1);
    EXPECT_THAT(last_log, AllOf(HasSubstr("change nothing: 'soil'"), HasSubstr("day first")));
    EXPECT_EQ(record(output)["inputs"]["determinations"]["entries"][0]["date"], "2020-04-03");
}

} // namespace
} // namespace sitehazard::testing
