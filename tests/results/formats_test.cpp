#include "hazards/catalogue.hpp"
#include "model/site/columns.hpp"
#include "results/formats/text_writers.hpp"
#include "results/result_writer.hpp"
#include "results/stored_result.hpp"
#include "support/workspace.hpp"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <filesystem>
#include <random>

namespace sitehazard::testing {
namespace {

namespace fs = std::filesystem;

class EachFormat : public Workspace, public ::testing::WithParamInterface<std::string> {
protected:
    const std::string name = "out." + GetParam();
    const bool has_shapes = GetParam() != "csv" && GetParam() != "xlsx";
    const bool is_text = GetParam() == "csv" || GetParam() == "geojson";

    /// Parcels that lie in no spatial order: one of two parts with a hole, and one with no geometry, which fails.
    void write_job() {
        FeatureFile(path("parcels.gpkg"), 2193, {"$id", "$OBJECTID", "$a long note, or two", "area"})
            .add(box_wkt(home + Point{9000, 0}, 20, 20), {"007", "x", "=SUM(A1)", -1.23456789})
            .add("", {"Ōtaki"})
            .add("MULTIPOLYGON(((1800000 5580000,1800030 5580000,1800030 5580030,1800000 5580030,1800000 5580000),"
                 "(1800001 5580001,1800001 5580002,1800002 5580002,1800001 5580001)),"
                 "((1800100 5580000,1800110 5580000,1800110 5580010,1800100 5580000)))",
                 {"-1+2", "y", "say \"ā\\\"", 1e12})
            .add(box_wkt(home + Point{9000, 20}, 20, 20), {"007"});
        write("job.toml",
              "[sites]\npath = 'parcels.gpkg'\nid = 'id'\nkeep = ['OBJECTID', 'a long note, or two', 'area']\n" +
                  typed_inputs + "tc = 2.3\nmt = 1.123456789\n");
    }
    Outcome run_to(const std::string& output, std::size_t file_limit = 0) {
        return finish(start({"run", "job.toml", "--output", output, "--overwrite"}, file_limit));
    }
    /// Every file of the result and its record, with its bytes.
    std::map<std::string, std::string> published() {
        std::map<std::string, std::string> contents;
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path(""))) {
            const std::string own = entry.path().lexically_relative(path(""));
            if (entry.is_regular_file() && own.starts_with("out.") && own.find(".state") == std::string::npos) {
                contents[own] = read_file(entry.path());
            }
        }
        return contents;
    }
};

INSTANTIATE_TEST_SUITE_P(Formats, EachFormat, ::testing::Values("gpkg", "csv", "fgb", "geojson", "shp", "gdb", "xlsx"),
                         [](const auto& test) { return test.param; });

TEST_P(EachFormat, HoldsEveryRowInOrderAndReadsBack) {
    write_job();
    ASSERT_EQ(run_to("plain.gpkg").code, 3);
    const Outcome outcome = run_to(name);
    ASSERT_EQ(outcome.code, 3) << outcome.log;
    const Table plain = read_table(path("plain.gpkg"));
    const Table table = read_table(path(name));
    ASSERT_EQ(table.rows.size(), 4U);
    EXPECT_EQ(table.rows[0].text("site_id") + table.rows[1].text("site_id") + table.rows[1].text("status"),
              "007Ōtakifailed");
    if (has_shapes) {
        EXPECT_EQ(table.crs, GetParam() == "geojson" ? "4326" : "2193");
        EXPECT_EQ(table.rows[1].wkt, "");
        const Reprojection to_grid("EPSG:" + table.crs, "EPSG:2193");
        Rings rings = table.rows[2].rings;
        std::transform(rings.begin(), rings.end(), rings.begin(),
                       [&](Point p) { return is_finite(p) ? to_grid(p) : p; });
        EXPECT_TRUE(contains(rings, home + Point{20, 20}) && contains(rings, home + Point{108, 2}));
        EXPECT_FALSE(contains(rings, home + Point{1.2, 1.7}) || contains(rings, home + Point{50, 5}));
    }

    const StoredResult stored(path(name), {.geometry = true});
    ASSERT_EQ(stored.size(), 4U);
    for (const Column& column : result_columns()) {
        const std::string& key = column.field.name;
        const std::size_t at = stored.find(key).value();
        for (std::size_t row = 0; row < 4; ++row) {
            if (column.field.type == FieldType::text) {
                const std::size_t longest = GetParam() == "shp" ? 254 : std::string::npos;
                EXPECT_EQ(stored.text(row, at), plain.rows[row].text(key).substr(0, longest)) << key;
            } else {
                EXPECT_THAT(stored.number(row, at),
                            ::testing::NanSensitiveDoubleNear(plain.rows[row][key], is_text ? 5.001e-5 : 1e-12))
                    << key;
            }
        }
    }
    const std::size_t note = stored.find(GetParam() == "gdb" ? "a_long_note__or_two" : "a long note, or two").value();
    EXPECT_EQ(stored.text(0, note), "=SUM(A1)");
    EXPECT_EQ(stored.text(2, note), "say \"ā\\\"");
    EXPECT_EQ(stored.text(2, stored.find(GetParam() == "gdb" ? "input_OBJECTID" : "OBJECTID").value()), "y");
    EXPECT_DOUBLE_EQ(stored.number(0, stored.find("area").value()), -1.23456789);
    EXPECT_EQ(stored.number(2, stored.find("area").value()), 1e12);
    EXPECT_EQ(contains(stored.outline(0), stored.position(0)), has_shapes);
    EXPECT_NE(stored.record().value_or(RunRecord()).run_id, "");
}

TEST_P(EachFormat, AFullDiskLeavesThePreviousResultWhole) {
    write("job.toml", points(std::vector<Point>(3)) + typed_inputs + "tc = 2\nmt = 1\n");
    ASSERT_EQ(run_to(name).code, 0);
    const auto before = published();
    std::size_t largest = 0;
    for (const auto& [file, bytes] : before) {
        largest = std::max(largest, bytes.size());
    }
    for (const std::size_t room : {largest / 2, largest - 200}) {
        const Outcome full = run_to(name, room);
        EXPECT_EQ(full.code, 1) << room;
        EXPECT_THAT(full.log, HasSubstr("free space"));
        EXPECT_TRUE(published() == before) << room << " bytes";
    }
    EXPECT_THAT(files(), Not(::testing::Contains(HasSubstr("draft"))));
}

using Formats = Workspace;

TEST_F(Formats, AWorkbookIsNeverPackedFromCutOffWorkingFiles) {
    write("job.toml", points(std::vector<Point>(30)) + typed_inputs + "tc = 2\nmt = 1\n");
    ASSERT_EQ(program({"run", "job.toml", "--output", "whole.xlsx"}).code, 0);
    VSIStatBufL sheet{};
    ASSERT_EQ(VSIStatL(("/vsizip/{" + path("whole.xlsx") + "}/xl/worksheets/sheet1.xml").c_str(), &sheet), 0);
    for (const std::size_t room : {sheet.st_size * 3 / 4, sheet.st_size - 100}) {
        EXPECT_THAT(finish(start({"run", "job.toml", "--output", "out.xlsx"}, room)).log,
                    HasSubstr("out.xlsx cannot be written"));
        EXPECT_FALSE(fs::exists(path("out.xlsx")));
    }
}

TEST_F(Formats, AWorkbookHoldsNoFormulaAndItsNumbersAreNumbers) {
    write("sites.csv", "id,lon,lat\n=1+1,175.6,-40.35\n@a,175.6,-40.35\n");
    write("job.toml", "[sites]\npath = 'sites.csv'\n");
    ASSERT_EQ(program({"run", "job.toml", "--output", "out.xlsx"}).code, 0);
    GByte* bytes = nullptr;
    ASSERT_TRUE(VSIIngestFile(nullptr, ("/vsizip/{" + path("out.xlsx") + "}/xl/worksheets/sheet1.xml").c_str(), &bytes,
                              nullptr, -1));
    const std::string sheet(reinterpret_cast<char*>(bytes));
    VSIFree(bytes);
    EXPECT_THAT(sheet,
                AllOf(HasSubstr("t=\"inlineStr\"><is><t>=1+1</t>"), HasSubstr("<v>-40.35</v>"), Not(HasSubstr("<f>"))));
}

TEST_F(Formats, AShapefileHasOurOwnNamesAndLeavesNoOldPart) {
    write(
        "sites.csv", "id,lon,lat,valuation_number_a,valuation_number_b,wind_stat\n1,175.6,-40.35,a,b,x" + [] {
            std::string text;
            for (int i = 0; i < 200; ++i) {
                text += "ā";
            }
            return text;
        }() + "\n");
    write("job.toml",
          "[sites]\npath = 'sites.csv'\nkeep = ['valuation_number_a', 'valuation_number_b', 'wind_stat']\n");
    write("out.dbf", "someone's table");
    EXPECT_THAT(program({"run", "job.toml", "--output", "out.shp"}).log, HasSubstr("out.dbf already exists"));
    write("out.qix", "an index of other shapes");
    const Outcome outcome = program({"run", "job.toml", "--output", "out.shp", "--overwrite"});
    ASSERT_EQ(outcome.code, 0) << outcome.log;
    EXPECT_FALSE(fs::exists(path("out.qix")));
    const Table table = read_table(path("out.shp"));
    EXPECT_THAT(table.columns,
                ::testing::IsSupersetOf({"wind_stat", "quake_stat", "hazard_z", "vsit_unsh", "near_fault"}));
    EXPECT_EQ(table.rows[0].text("val_numb_a") + table.rows[0].text("val_numb_b"), "ab");
    EXPECT_EQ(table.rows[0].text("wind_stat2").size(), 253U) << "cut between letters";
    EXPECT_THAT(outcome.log, HasSubstr("'wind_stat' is cut short"));
    EXPECT_THAT(read_file(path("out.fields.csv")), HasSubstr("\nfault_km,fault_distance,km,"));

    fs::remove(path("out.fields.csv"));
    const StoredResult stored(path("out.shp"));
    for (const Column& column : result_columns()) {
        EXPECT_TRUE(stored.find(column.field.name)) << column.field.name << " needs a short name of its own";
    }
}

TEST_F(Formats, WhatAFormatCannotHoldIsRefused) {
    FeatureFile(path("sites.gpkg"), 2193, {}).add(point_wkt(home)).add(box_wkt(home, 5, 5));
    write("job.toml", "[sites]\npath = 'sites.gpkg'\n");
    for (const auto& [output, words] : {std::pair{"out.shp", "one kind of geometry"},
                                        {"out.gdb", "one kind of geometry"},
                                        {"out.kml", ".fgb, .geojson"}}) {
        const Outcome outcome = program({"run", "job.toml", "--output", output});
        EXPECT_EQ(outcome.code, 2);
        EXPECT_THAT(outcome.log, HasSubstr(words));
    }
}

TEST_F(Formats, FlatGeobufKeepsEveryKindOfGeometry) {
    const std::vector<std::string> shapes{
        "POINT Z (175.6 -40.3 7)", "MULTIPOINT Z ((175.6 -40.3 1),(175.7 -40.3 2))",
        "LINESTRING Z (175.6 -40.3 1,175.7 -40.3 2)",
        "MULTILINESTRING Z ((175.6 -40.3 1,175.7 -40.3 2),(175.6 -40.4 3,175.7 -40.4 4))",
        "GEOMETRYCOLLECTION Z (POINT Z (175 -40 1),POLYGON Z ((175 -40 1,175.001 -40 2,175 -40.001 3,175 -40 1)))"};
    {
        FeatureFile file(path("sites.gpkg"), 4326, {});
        for (const std::string& shape : shapes) {
            file.add(shape);
        }
    }
    write("job.toml", "[sites]\npath = 'sites.gpkg'\n");
    ASSERT_EQ(program({"run", "job.toml", "--output", "out.fgb"}).code, 0);
    const Table input = read_table(path("sites.gpkg"));
    const Table result = read_table(path("out.fgb"));
    for (std::size_t i = 0; i < shapes.size(); ++i) {
        EXPECT_EQ(result.rows.at(i).wkt, input.rows.at(i).wkt);
    }
}

using Workbook = Workspace;

TEST_F(Workbook, MoreRowsThanASheetHoldsAreRefusedBeforeAnyIsComputed) {
    Notices notices;
    const Output output(path("out.xlsx"), false, {});
    const RunRecord run;
    const ResultLayout layout(Format::xlsx, {result_fields({}, notices), "", {}}, 0, run);
    constexpr std::size_t sheet = std::size_t{1} << 20U; // with its heading
    EXPECT_NE(open_writer(output, layout, sheet - 1, notices), nullptr);
    EXPECT_THROW(open_writer(output, layout, sheet, notices), JobError);
}

TEST(FixedDecimals, AgreeWithPrintf) {
    std::mt19937 random(5);
    std::vector<double> values{0,   0.00005, 0.83125,  0.5,     2.5e-5,      399999.99995,
                               4e5, 1e15,    -0.00006, 0.99995, 174.12345675};
    for (int i = 0; i < 20'000; ++i) {
        values.push_back(std::uniform_real_distribution(-400.0, 400.0)(random));
        values.push_back(static_cast<double>(random() % 100'000'000) / (i % 2 == 0 ? 1e5 : 1e8)); // many end in 5
    }
    for (const double value : values) {
        for (const int decimals : {4, 7}) {
            std::array<char, 64> expected{};
            std::snprintf(expected.data(), expected.size(), "%.*f", decimals, value);
            std::string text;
            append_fixed(text, value, decimals);
            ASSERT_EQ(text, expected.data());
        }
    }
    std::string zero;
    append_fixed(zero, -1e-9, 4);
    EXPECT_EQ(zero, "0.0000");
}

} // namespace
} // namespace sitehazard::testing
