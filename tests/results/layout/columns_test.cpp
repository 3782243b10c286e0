#include "hazards/catalogue.hpp"
#include "results/layout/published.hpp"

namespace sitehazard::testing {
namespace {

using ::testing::Contains;
using ::testing::IsSupersetOf;

class ChosenColumns : public Published {};

TEST_F(ChosenColumns, PublicIsShortShowsDoubtAndKeepsTheUsersColumns) {
    expect(0, to("all.gpkg"));
    expect(0, to("few.gpkg", {"--columns", "public"}));
    const Table all = read_table(path("all.gpkg"));
    const Table few = read_table(path("few.gpkg"));
    EXPECT_THAT(few.columns, IsSupersetOf({"site_id", "status", "flags", "wind_zone", "soil_class", "note"}));
    EXPECT_LE(few.columns.size(), 18U);
    EXPECT_EQ(all.columns.size(), result_columns().size() + 1);
    for (std::size_t row = 0; row < 3; ++row) {
        for (const std::string& name : few.columns) {
            EXPECT_EQ(few.rows[row].values.at(name), all.rows[row].values.at(name)) << name;
        }
    }
}

TEST_F(ChosenColumns, AListKeepsItsOrderAndAlwaysHasIdAndStatus) {
    write("job.toml", job + "columns = ['Note', 'v_des_*', 'wind_zone', 'note']\n");
    expect(0, to("a.csv"));
    EXPECT_THAT(columns_of("a.csv"),
                ElementsAre("site_id", "status", "note", "v_des_0", "v_des_90", "v_des_180", "v_des_270", "wind_zone"));
    expect(0, to("b.csv", {"--columns", "mt_n, site_id", "--columns", "status"}));
    EXPECT_THAT(text_of("b.csv"), ::testing::StartsWith("mt_n,site_id,status\n1.0000,a,"));
}

TEST_F(ChosenColumns, AKeptNumberIsNotRoundedWhereverItStands) {
    FeatureFile(path("p.gpkg"), 2193, {"area"}).add(point_wkt(home), {1.23456789});
    write("job.toml", "[sites]\npath = 'p.gpkg'\nkeep = ['area']\n" + typed_inputs + "tc = 2\nmt = 1.123456\n");
    expect(0, to("a.csv", {"--columns", "area,mt_n"}));
    EXPECT_THAT(text_of("a.csv"), HasSubstr(",1.23456789,1.1235\n"));
}

TEST_F(ChosenColumns, AWrongChoiceIsRefusedBeforeAnythingIsWritten) {
    EXPECT_THAT(expect(2, to("a.csv", {"--columns", "wind_zoen"})), HasSubstr("Did you mean 'wind_zone'"));
    EXPECT_THAT(expect(2, to("a.csv", {"--columns", ","})), HasSubstr("names nothing"));
    EXPECT_THAT(expect(2, to("a.csv", {"--columns", "public", "--refresh", "--tolerance", "mt_n=1"})),
                HasSubstr("no column 'mt_n'"));
    write("job.toml", job + "columns = []\n");
    EXPECT_THAT(expect(2, to("a.csv")), HasSubstr("output.columns"));
    EXPECT_THAT(files(), ElementsAre("job.toml", "log", "sites.csv"));
}

TEST_F(ChosenColumns, ARefreshSeesANewChoiceAndListsChangesInEveryFormat) {
    for (const std::string name : {"a.gpkg", "b.csv", "c.shp", "d.gdb"}) {
        const Words refresh = to(name, {"--refresh", "--columns", "vsit_max,wind_zone"});
        expect(0, to(name));
        EXPECT_THAT(expect(0, refresh), HasSubstr("0 changed")) << name;
        EXPECT_EQ(columns_of(name).size(), 4U);
        EXPECT_THAT(expect(0, plus(refresh, {"--set", "mt=1.3"})), HasSubstr("3 changed")) << name;
        EXPECT_EQ(read_table(path(name + ".changes.csv")).rows[0].text("cause"), "settings");
    }
    EXPECT_THAT(expect(0, to("b.csv", {"--refresh", "--columns", "vsit_max,wind_zone", "--set", "mt=1.3"})),
                HasSubstr("Nothing has changed"));
}

TEST_F(ChosenColumns, TheGuardStillRefusesLoweredZonesAndNoCauseIsMadeUp) {
    write_job(40);
    const Words refresh = to("a.csv", {"--refresh", "--columns", "public"});
    expect(0, refresh);
    const std::string before = text_of("a.csv");
    (void)hill(0);
    EXPECT_THAT(expect(1, refresh), AllOf(HasSubstr("layers.elevation"), HasSubstr("refresh.max_lowered")));
    EXPECT_EQ(text_of("a.csv"), before);
    EXPECT_THAT(expect(0, plus(refresh, {"--force"})), HasSubstr("Without mz_*, ms_*, mt_*"));
    EXPECT_EQ(read_table(path("a.csv.changes.csv")).rows[0].text("cause"), "unknown");
}

TEST_F(ChosenColumns, ACauseIsNotFoundByRulingOutColumnsThatAreAbsent) {
    const auto coast_at = [this](double west) {
        std::filesystem::remove(path("coast.gpkg"));
        FeatureFile(path("coast.gpkg"), 2193, {})
            .add(fmt::format("LINESTRING ({0} {1}, {0} {2})", home.x - west, home.y - 30'000, home.y + 30'000));
    };
    write("job.toml", job + "[layers.coast]\npath = 'coast.gpkg'\n");
    for (const auto& [columns, cause] :
         {std::pair{"exposure_zone,coast_distance", "coast"}, {"exposure_zone", "unknown"}}) {
        const Words refresh = to(fmt::format("{}.csv", cause), {"--refresh", "--columns", columns});
        coast_at(2000);
        expect(0, refresh);
        coast_at(50);
        expect(0, refresh);
        EXPECT_EQ(read_table(path(fmt::format("{}.csv.changes.csv", cause))).rows.at(0).text("cause"), cause);
    }
}

TEST_F(ChosenColumns, ADeterminationIsNotBlamedForItsColumnBeingLeftOut) {
    write("found.csv", fmt::format("wkt,soil_class,author,reference,date\n\"{}\",D,An engineer,R1,2020-01-31\n",
                                   box_wkt(home, 900, 900)));
    write("job.toml", job + "[layers.determinations]\npath = 'found.csv'\ncrs = 'EPSG:2193'\n");
    expect(0, to("all.gpkg"));
    ASSERT_EQ(read_table(path("all.gpkg")).rows[0].text("determination"), "R1");
    for (const char* columns : {"public", "vsit_max"}) {
        expect(0, to("few.gpkg", {"--overwrite", "--columns", columns, "--set", "mt=1.3"}));
        expect(0, {"diff", "all.gpkg", "few.gpkg", "--output", "changes.csv", "--overwrite"});
        EXPECT_EQ(read_table(path("changes.csv")).rows.at(0).text("cause"), "settings") << columns;
    }
}

TEST_F(ChosenColumns, AReportNamesWhatItLacksAndKeepsTheLabel) {
    edit("job.toml", "keep = ['note']", "label = ['note']");
    expect(0, to("few.csv", {"--columns", "public"}));
    EXPECT_THAT(columns_of("few.csv"), Contains("note"));
    EXPECT_THAT(expect(0, {"report", "few.csv", "--html", "few.html"}), HasSubstr("no column vsit_dir"));
    expect(0, to("least.gpkg", {"--columns", "slope"}));
    EXPECT_THAT(expect(0, {"report", "least.gpkg", "--html", "least.html"}), HasSubstr("no column wind_zone"));
}

TEST_F(ChosenColumns, WhatTheGuardCannotSeeIsInTheRecord) {
    write("sites.csv", "id,easting,northing,hill\na,1800000,5580000,1.4\n");
    write("job.toml", "[sites]\npath = 'sites.csv'\ncrs = 'EPSG:2193'\n[sites.columns]\nmt = 'hill'\n" + typed_inputs +
                          "tc = 2\nmt = 1\n");
    const Words refresh = to("a.csv", {"--refresh", "--columns", "vsit_max"});
    expect(0, refresh);
    edit("sites.csv", "1.4", "");
    EXPECT_THAT(expect(1, refresh), HasSubstr("gives mt for 0 sites")); // which the record's counts still show
    expect(0, plus(refresh, {"--force"}));
    EXPECT_THAT(record("a.csv")["notices"].dump(),
                AllOf(HasSubstr("Without sources, overridden, a lost override"), HasSubstr("Without wind_zone")));
}

TEST_F(ChosenColumns, AMergeTakesTheShardsChoiceOrItsOwn) {
    expect(0, to("whole.csv", {"--columns", "public"}));
    expect(0, to("p0.csv", {"--columns", "public", "--shard", "0/2"}));
    expect(0, to("p1.csv", {"--columns", "public", "--shard", "1/2"}));
    expect(0, {"merge", "p0.csv", "p1.csv", "--output", "a.csv"});
    EXPECT_EQ(text_of("a.csv"), text_of("whole.csv"));
    expect(0, to("p1.csv", {"--shard", "1/2", "--overwrite"}));
    EXPECT_THAT(expect(2, {"merge", "p0.csv", "p1.csv", "--output", "b.csv"}), HasSubstr("different --columns"));
    expect(0, {"merge", "p0.csv", "p1.csv", "--output", "b.csv", "--columns", "all"});
    EXPECT_THAT(columns_of("b.csv"), Contains("mt_n"));
}

TEST_F(ChosenColumns, AnExportIsWhatTheRunWouldHaveWritten) {
    expect(0, to("all.gpkg"));
    expect(0, to("direct.gpkg", {"--columns", "public"}));
    ask("all.gpkg", "ALTER TABLE sites ADD owner TEXT", GDAL_OF_UPDATE);
    ask("all.gpkg", "ALTER TABLE sites ADD valuation INTEGER DEFAULT 9007199254740993", GDAL_OF_UPDATE);
    expect(0, {"export", "all.gpkg", "--output", "copy.gpkg", "--columns", "public"});
    EXPECT_TRUE(same_rows("copy.gpkg", "direct.gpkg"));
    EXPECT_EQ(record("copy.gpkg")["run_id"], record("all.gpkg")["run_id"]);
    expect(0, {"export", "all.gpkg", "--output", "keys.csv", "--columns", "valuation"});
    EXPECT_THAT(text_of("keys.csv"), HasSubstr(",9007199254740993\n"));

    EXPECT_THAT(expect(2, {"export", "copy.gpkg", "--output", "x.csv", "--columns", "mt_n"}),
                HasSubstr("no column 'mt_n'"));
    EXPECT_THAT(expect(2, {"export", "copy.gpkg", "--output", "x.csv", "--columns", "openquake"}),
                HasSubstr("no column 'vs30'"));
    EXPECT_THAT(expect(2, {"export", "all.gpkg", "--output", "all.gpkg", "--overwrite"}), HasSubstr("would be lost"));
}

class ToStandardOutput : public Published {
protected:
    [[nodiscard]] std::string command() const {
        return "mkdir -p tmp; TMPDIR=tmp '" + program_path() + "' run job.toml --output -";
    }
};

TEST_F(ToStandardOutput, OnlyTheCsvGoesThereAndNothingStays) {
    expect(0, to("a.csv"));
    EXPECT_EQ(shell(command() + " >piped 2>log").code, 0);
    EXPECT_EQ(text_of("piped"), text_of("a.csv"));
    EXPECT_THAT(text_of("log"), HasSubstr("Wrote       standard output"));
    EXPECT_TRUE(std::filesystem::is_empty(path("tmp")));
    EXPECT_FALSE(exists("-") || exists("-.run.json"));

    EXPECT_THAT(shell(command() + " >/dev/full").log, HasSubstr("standard output cannot be written"));
    EXPECT_THAT(expect(2, to("-", {"--refresh"})), HasSubstr("--refresh needs a result that stays"));
    EXPECT_THAT(expect(2, to("-", {"--shard", "0/2"})), HasSubstr("a shard writes files"));
    EXPECT_THAT(expect(2, {"map", "job.toml", "--output", "-"}), HasSubstr("Name a folder"));
}

TEST_F(ToStandardOutput, AReaderMayStopEarly) {
    strew(400); // more than a pipe holds
    shell("{ " + command() + "; echo $? >code; } | head -c 7 >piped");
    EXPECT_EQ(text_of("piped") + text_of("code"), "site_id0\n");
    EXPECT_TRUE(std::filesystem::is_empty(path("tmp")));
}

class OpenQuakeModel : public Published {
protected:
    void write_sites(const std::string& rows) const {
        write("sites.csv", "id,longitude,latitude,speed,soil\n" + rows);
        write("job.toml", "[sites]\npath = 'sites.csv'\n[sites.columns]\nvs30 = 'speed'\nsoil_class = 'soil'\n"
                          "[defaults]\ntc = 2\nmt = 1\n");
    }
};

TEST_F(OpenQuakeModel, HasNoRepeatedPlaceAndKeepsTheSofterGround) {
    write_sites("a,175.000011,-40.000004,760,\nb,175.000014,-39.999996,300,\nc,175.000006,-40,500,\n"
                "d,175.000016,-40,760,\ne,175.1,-40,,E\nf,,,400,\n");
    const std::string log = expect(3, to("model.csv", {"--columns", "openquake"}));
    // The depths are from a separate calculation of the two published relations.
    EXPECT_EQ(text_of("model.csv"), "lon,lat,vs30,z1pt0,z2pt5,vs30measured,custom_site_id\n"
                                    "175.00001,-40.00000,300.0,458.779,1.7575,0,b\n"
                                    "175.00002,-40.00000,760.0,41.307,0.6068,0,d\n"
                                    "175.10000,-40.00000,150.0,518.707,3.8839,0,e\n");
    EXPECT_THAT(log, AllOf(HasSubstr("five decimals: 2."), HasSubstr("no Vs30: 1."), HasSubstr("or a soil: 1.")));
}

TEST_F(OpenQuakeModel, LeavesOutIdsThatOpenQuakeCannotHoldAndRefusesWhatItCannotDo) {
    write_sites("Lot 1 DP 123,175,-40,400,\n");
    EXPECT_THAT(expect(0, to("model.csv", {"--columns", "openquake"})), HasSubstr("no custom_site_id"));
    EXPECT_THAT(columns_of("model.csv"), ElementsAre("lon", "lat", "vs30", "z1pt0", "z2pt5", "vs30measured"));
    EXPECT_THAT(expect(2, to("model.csv", {"--columns", "openquake", "--refresh"})), HasSubstr("sitehazard export"));
    EXPECT_THAT(expect(2, to("model.gpkg", {"--columns", "openquake"})), HasSubstr("is a CSV file"));
}

} // namespace
} // namespace sitehazard::testing
