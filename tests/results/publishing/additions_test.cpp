#include "results/publishing/own_work.hpp"
#include "support/database.hpp"

#include <gdal.h>
#include <ogr_api.h>

namespace sitehazard::testing {
namespace {

namespace fs = std::filesystem;

/// A result as another program has it open, to edit.
class EditedFile {
public:
    explicit EditedFile(const std::string& path) {
        GDALAllRegister();
        file_.reset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr, nullptr, nullptr));
        if (!file_) {
            throw std::runtime_error("cannot edit " + path);
        }
    }

    void add_column(const char* name, OGRLayerH layer = nullptr) {
        OGRFieldDefnH field = OGR_Fld_Create(name, OFTString);
        EXPECT_EQ(OGR_L_CreateField(layer != nullptr ? layer : GDALDatasetGetLayer(file_.get(), 0), field, 1), 0);
        OGR_Fld_Destroy(field);
    }
    void add_layer(const char* name, OGRwkbGeometryType type) {
        add_column("words", GDALDatasetCreateLayer(file_.get(), name, nullptr, type, nullptr));
    }
    /// Gives the first value of the answer.
    std::string sql(const std::string& statement) {
        OGRLayerH rows = GDALDatasetExecuteSQL(file_.get(), statement.c_str(), nullptr, nullptr);
        OGRFeatureH row = rows != nullptr ? OGR_L_GetNextFeature(rows) : nullptr;
        std::string answer = row != nullptr ? OGR_F_GetFieldAsString(row, 0) : "";
        OGR_F_Destroy(row);
        GDALDatasetReleaseResultSet(file_.get(), rows);
        return answer;
    }

private:
    struct Close {
        void operator()(void* file) const { GDALClose(file); }
    };
    std::unique_ptr<void, Close> file_;
};

class Additions : public Unattended {
protected:
    Additions() { write_small_job(path(""), "keep = ['note']\n"); }

    /// Runs the job, and gives the result's path.
    std::string result(const std::string& name) {
        expect(0, {"run", "job.toml", "--output", "place/" + name});
        return path("place/" + name);
    }
    static Words refresh(const std::string& name) {
        return {"run", "job.toml", "--output", "place/" + name, "--refresh", "--force", "--set", "ms=0.8"};
    }
    /// Expects a refresh to be refused and to touch nothing, and gives the message.
    std::string refused(const std::string& name) {
        const auto before = tree_of(path("place"));
        std::string log = expect(2, refresh(name));
        EXPECT_TRUE(tree_of(path("place")) == before) << name;
        return log;
    }
    void forget_columns(const std::string& name) {
        nlohmann::json as_release_1 = record("place/" + name);
        ASSERT_EQ(as_release_1.erase("output_columns"), 1U);
        write("place/" + name + ".run.json", as_release_1.dump());
    }
};

TEST_F(Additions, AColumnStopsARefreshInEveryFormat) {
    for (const std::string name : {"a.gpkg", "a.gdb", "a.shp", "a.csv", "a.xlsx"}) {
        EditedFile(result(name)).add_column("inspector");
        EXPECT_THAT(refused(name), HasSubstr("added to it: the column 'inspector'.")) << name;
    }
    FeatureFile(result("a.fgb") + ".edited.fgb", 2193, {"$site_id", "$wind_status", "$inspector"}).add(point_wkt(home));
    fs::rename(path("place/a.fgb.edited.fgb"), path("place/a.fgb"));
    EXPECT_THAT(refused("a.fgb"), HasSubstr("added to it: the column 'inspector'."));
    result("a.geojson");
    edit("place/a.geojson", "\"site_id\"", R"("inspector":"Jo","site_id")");
    EXPECT_THAT(refused("a.geojson"), HasSubstr("added to it: the column 'inspector'."));
    result("b.csv");
    edit("place/b.csv", ",y\n", ",y,,ring the owner\n");
    EXPECT_THAT(refused("b.csv"), HasSubstr("the values without a heading"));
}

TEST_F(Additions, LayersTablesViewsAndSheetsStopARefreshAndOverwritingNamesThem) {
    {
        EditedFile file(result("a.gpkg"));
        file.add_layer("walkover", wkbPoint);
        file.sql("CREATE TABLE qgis_projects (name TEXT)");
        file.sql("CREATE VIEW windy AS SELECT * FROM sites");
        file.sql("CREATE TRIGGER watch AFTER DELETE ON sites BEGIN SELECT 1; END");
    }
    const std::string named =
        ": the layer 'walkover', the table 'qgis_projects', the view 'windy' and the trigger 'watch'.";
    EXPECT_THAT(refused("a.gpkg"), HasSubstr(named));
    expect(0, {"run", "job.toml", "--output", "place/a.gpkg", "--overwrite"});
    EXPECT_THAT(record("place/a.gpkg")["notices"].dump(), HasSubstr(named));

    EditedFile(result("a.gdb")).add_layer("consents", wkbNone);
    write("place/a.gdb/readme.txt", "mine");
    EXPECT_THAT(refused("a.gdb"), HasSubstr(": the table 'consents' and the file 'readme.txt'."));
    EditedFile(result("a.xlsx")).add_layer("Costs", wkbNone);
    EXPECT_THAT(refused("a.xlsx"), HasSubstr(": the sheet 'Costs'."));
}

TEST_F(Additions, ALayerThatIsStillInTheWriteAheadLogIsSeen) {
    EditedFile open_in_a_gis(result("a.gpkg"));
    ASSERT_EQ(open_in_a_gis.sql("PRAGMA journal_mode = WAL"), "wal");
    open_in_a_gis.sql("CREATE TABLE walkover (words TEXT)");
    EXPECT_THAT(expect(2, refresh("a.gpkg")), HasSubstr("the table 'walkover'"));
}

TEST_F(Additions, SavedStylesAndIndexesPassToTheNewGeoPackage) {
    {
        EditedFile file(result("a.gpkg"));
        file.sql("UPDATE layer_styles SET useAsDefault = 0");
        file.sql("INSERT INTO layer_styles (f_table_name, styleName, styleQML, useAsDefault) "
                 "VALUES ('sites', 'Council', '<mine/>', 1)");
        file.sql("UPDATE layer_styles SET styleQML = '<edited/>', description = 'today' WHERE styleName = 'Wind zone'");
        file.sql("CREATE INDEX by_zone ON sites (wind_zone)");
    }
    expect(0, refresh("a.gpkg"));
    EXPECT_THAT(expect(0, refresh("a.gpkg")), HasSubstr("Nothing has changed"));
    expect(0, plus(refresh("a.gpkg"), {"--set", "height=5"}));
    EditedFile file(path("place/a.gpkg"));
    EXPECT_EQ(file.sql("SELECT max(ms_n) || ' ' || max(height) FROM sites"), "0.8 5.0");
    EXPECT_EQ(file.sql("SELECT group_concat(styleQML) FROM layer_styles WHERE useAsDefault"), "<mine/>");
    EXPECT_EQ(file.sql("SELECT group_concat(styleQML) FROM layer_styles WHERE styleName = 'Wind zone'"), "<edited/>");
    EXPECT_EQ(file.sql("SELECT tbl_name FROM sqlite_master WHERE name = 'by_zone'"), "sites");
}

TEST_F(Additions, WhatIsNotAResultIsNeverRefreshed) {
    fs::create_directory(path("place"));
    FeatureFile(path("place/a.gpkg"), 2193, {"$owner"}).add(point_wkt(home), {"Jo"});
    FeatureFile(path("place/a.shp"), 2193, {"$site_id", "$status"}).add(point_wkt(home), {"1", "open"});
    write("place/a.csv", "site_id,status\n1,open\n");
    write("place/a.xlsx", "not even a workbook");
    fs::create_directory(path("place/a.gdb"));
    write("place/a.gdb/letter.txt", "mine");
    fs::copy_file(path("place/a.gpkg"), result("b.gpkg"), fs::copy_options::overwrite_existing); // beside a record
    for (const std::string name : {"a.gpkg", "a.shp", "a.csv", "a.xlsx", "a.gdb", "b.gpkg"}) {
        EXPECT_THAT(refused(name), HasSubstr(name + " is not a result"));
    }
    fs::copy_file(path("place/a.dbf"), path("place/rates.dbf"));
    EXPECT_THAT(refused("rates.shp"), HasSubstr("rates.dbf is not a result"));
}

TEST_F(Additions, AResultThatCannotBeReadIsSetAside) {
    result("a.xlsx");
    write("place/a.xlsx", "as if it had a password");
    EXPECT_THAT(expect(0, refresh("a.xlsx")), HasSubstr("a.damaged-"));
    EXPECT_THAT(tree_of(path("place")), ::testing::Contains(::testing::Pair(::testing::_, "as if it had a password")));
}

TEST_F(Additions, ColumnsThatTheJobNoLongerKeepsAreNotTheUsers) {
    const Words names{"a.gpkg", "a.gdb", "a.shp", "a.fgb", "a.geojson", "a.csv", "a.xlsx"};
    for (const std::string& name : names) {
        result(name);
        nlohmann::json stale = record("place/" + name); // as after any edit of a value
        for (auto& digest : stale["output_files"]) {
            digest = "other";
        }
        write("place/" + name + ".run.json", stale.dump());
    }
    forget_columns("a.csv");
    write_small_job(path(""));
    for (const std::string& name : names) {
        expect(0, refresh(name));
    }
}

TEST_F(Additions, AColumnIsSeenWithoutARecordOrWithOneOfRelease1) {
    EditedFile(result("a.gpkg")).add_column("inspector");
    forget_columns("a.gpkg");
    EXPECT_THAT(refused("a.gpkg"), HasSubstr(": the column 'inspector'."));
    fs::remove(path("place/a.gpkg.run.json"));
    EXPECT_THAT(refused("a.gpkg"), HasSubstr(": the column 'inspector'."));
}

TEST_F(Additions, AMapKeepsWhatItDidNotWrite) {
    const Words map{"map", "job.toml", "--output", "place", "--overwrite", "--layers"};
    expect(0, plus(map, {"wind_zone,mz"}));
    write("place/mz.png", "a picture that no map draws");
    write("place/flags.tif", "a raster that only shares a name");
    EditedFile(path("place/wind_zones.gpkg")).add_layer("walkover", wkbPoint);
    EXPECT_THAT(expect(2, plus(map, {"tc"})), HasSubstr("the layer 'walkover'"));
    fs::rename(path("place/wind_zones.gpkg"), path("place/mine.gpkg"));
    expect(0, plus(map, {"tc"}));
    using ::testing::Key;
    EXPECT_THAT(tree_of(path("place")), ElementsAre(Key("flags.tif"), Key("mine.gpkg"), Key("mz.png"), Key("tc.qmd"),
                                                    Key("tc.qml"), Key("tc.sld"), Key("tc.tif")));
}

class TableAdditions : public DatabaseWorkspace {
protected:
    Outcome refresh(const std::string& height) {
        return program({"run", "job.toml", "--output", connection() + " tables=zones", "--refresh", "--history",
                        "--set", "height=" + height});
    }
};

TEST_F(TableAdditions, ColumnsWithValuesOfTheirOwnStopARefresh) {
    write_small_job(path(""), "keep = ['note']\n");
    ASSERT_EQ(refresh("4").code, 0);
    write_small_job(path(""));
    sql("ALTER TABLE zones ADD inspector text, ADD checked boolean DEFAULT false, ADD fee numeric(6, 2) DEFAULT 0, "
        "ADD loaded timestamptz DEFAULT now(), ADD serial_number serial, ADD extra json, ADD gate geometry(Point), "
        "ADD twice float8 GENERATED ALWAYS AS (2 * height) STORED");
    const Outcome all_refilled = refresh("5");
    EXPECT_EQ(all_refilled.code, 0) << all_refilled.log;
    EXPECT_EQ(sql("SELECT min(twice), count(loaded) FROM zones"), "10|3");

    sql("UPDATE zones SET checked = true; UPDATE zones SET inspector = 'Jo', extra = '{}', note = 'mine' WHERE fid = "
        "2");
    const Outcome refused = refresh("6");
    EXPECT_EQ(refused.code, 2);
    EXPECT_THAT(refused.log,
                HasSubstr(": the column 'note', the column 'inspector', the column 'checked' and the column 'extra'."));
    EXPECT_EQ(sql("SELECT inspector, height FROM zones WHERE fid = 2"), "Jo|5");
}

TEST_F(TableAdditions, WhatIsEnteredDuringARunOrInheritsFromTheTableIsSafe) {
    write_small_job(path(""));
    ASSERT_EQ(refresh("4").code, 0);
    sql("CREATE TABLE archive () INHERITS (zones); INSERT INTO archive (fid, site_id) VALUES (9, 'old')");
    EXPECT_THAT(refresh("5").log, HasSubstr("archive inherits from"));
    EXPECT_EQ(sql("SELECT site_id FROM archive"), "old");
    sql("DROP TABLE archive; ALTER TABLE zones ADD inspector text");

    // An edit that commits only once the run is waiting to replace the rows.
    std::jthread editor([this] {
        sql("DO $$ BEGIN UPDATE zones SET inspector = 'Jo'; FOR i IN 1..2400 LOOP "
            "EXIT WHEN EXISTS (SELECT 1 FROM pg_locks WHERE NOT granted); PERFORM pg_sleep(0.05); END LOOP; END $$");
    });
    while (sql("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'") == "0") {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    const Outcome outcome = refresh("5");
    editor.join();
    EXPECT_THAT(outcome.log, HasSubstr("the column 'inspector'"));
    EXPECT_EQ(sql("SELECT count(inspector), max(height) FROM zones"), "3|4");
}

} // namespace
} // namespace sitehazard::testing
