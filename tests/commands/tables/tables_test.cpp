#include "base/files/file.hpp"
#include "base/text.hpp"
#include "commands/run/arrivals.hpp"
#include "job/tables/catalogue.hpp"
#include "job/tables/cells.hpp"

namespace sitehazard::testing {
namespace {

/// A synthetic street in NZ2, where V_500 = 45 m/s and M_z,cat = 0.91 give 40.95 m/s: zone High.
class CheckedTables : public Arrivals {
protected:
    void SetUp() override {
        exported = expect(0, {"tables", "--export", "own"});
        plain = deliver(street(2)) + open_ground + "height = 5\n";
        write("job.toml", job = plain + "[standards]\ntables = 'own'\n");
    }

    [[nodiscard]] std::string basis() const {
        return nlohmann::json::parse(
            expect(0, {"site", "job.toml", "--id", "p0", "--json"}))["working"]["tables"]["basis"];
    }
    void sign(const std::string& table) const {
        expect(0, {"tables", "own", "--sign", table, "--by", "A. Engineer", "--date", "2020-03-01"});
    }
    /// Fills in a table's row of checks.csv, as in a spreadsheet.
    void type_check(const std::string& table, const std::string& cells) const {
        write("own/checks.csv", fmt::format("table,checked_by,checked_on\n{},{}\n", table, cells));
    }
    void lower_high() const { edit("own/wind/nzs3604_zones.csv", "High,44", "High,40"); }

    std::string exported;
    std::string plain;
};

TEST_F(CheckedTables, TheExportHoldsEveryTableWithTheWeakestFirst) {
    const std::string checks = text_of("own/checks.csv");
    const std::vector<TableRow> rows = parse_table(checks.substr(checks.find("table,")));
    std::set<std::string> listed_files;
    for (const TableRow& row : rows) {
        listed_files.insert(row.text("table"));
        EXPECT_TRUE(exists("own/" + row.text("table")));
        EXPECT_THAT(row.text("clause"), AllOf(Not(""), Not(HasSubstr("Generated")))) << row.text("table");
        EXPECT_EQ(row.text("checked_by"), "");
    }
    // These hold wording, addresses of services, and the rules for the others. No result rests on them.
    std::set<std::string> expected{"report/address_words.csv", "report/cautions.csv", "report/criteria.csv",
                                   "sources.csv", "tables.csv"};
    for (const auto& file : std::filesystem::recursive_directory_iterator(project_path("data"))) {
        const std::string name = file.path().lexically_relative(project_path("data"));
        const bool is_for_pages = name.starts_with("templates/") || name.starts_with("api/");
        if (file.is_regular_file() && !is_for_pages && name != "CMakeLists.txt" && expected.erase(name) == 0) {
            expected.insert(name);
        }
    }
    EXPECT_EQ(listed_files, expected);
    EXPECT_THAT(rows.front().text("evidence"), HasSubstr("recalled"));
    EXPECT_EQ(rows.back().text("evidence"), "2 sources");
    EXPECT_LT(exported.find("as4055_table"), exported.find("nzs3604_table"));
    EXPECT_LT(exported.find("nzs3604_table"), exported.find("terrain_multiplier"));
    const Table regions = read_table(path("own/wind/regions_new_zealand.csv"));
    EXPECT_TRUE(contains(regions.rows.at(5).rings, {174.78, -41.29})) << "a GIS finds Wellington in NZ3";
}

TEST(TableRules, EveryExportedTableIsReadWhereAFolderCanReplaceIt) {
    std::string sources;
    for (const auto& file : std::filesystem::recursive_directory_iterator(project_path("src"))) {
        const std::string name = file.path();
        if (name.ends_with(".cpp") && name.find("/job/tables/") == std::string::npos) {
            sources += read_file(name);
        }
    }
    for (const OurTable& table : our_tables()) {
        const std::string name = table.name.starts_with("land_cover/") ? "land_cover/{}.csv" : table.file();
        EXPECT_NE(sources.find('"' + name + '"'), std::string::npos) << name << " is never read";
        EXPECT_EQ(sources.find("embedded_file(\"" + name), std::string::npos) << name << " cannot be replaced";
    }
}

TEST(TableRules, OurOwnValuesWouldPassAsACheckers) {
    for (const OurTable& table : our_tables()) {
        for (const ColumnRule& column : table.columns) {
            for (const TableRow& row : table.rows) {
                EXPECT_NO_THROW(checked_cell(table, column, exported_cell(column, row.text(column.name)), nullptr))
                    << table.name << ", " << column.name;
            }
        }
    }
}

TEST_F(CheckedTables, AnUntouchedExportChangesNoResultAndClaimsNoCheck) {
    const std::vector<Row> ours = screen(plain);
    EXPECT_THAT(basis(), HasSubstr("nobody has checked"));
    EXPECT_TRUE(screen(job)[0].values == ours[0].values);
    EXPECT_THAT(last_log, Not(HasSubstr("differs")));
    EXPECT_EQ(basis(), "The job supplies the tables, but records no check of them against the standards.");
}

TEST_F(CheckedTables, ACorrectionIsUsedListedAndNoticedByARefresh) {
    publish(job);
    lower_high();
    edit("own/earthquake/nzs1170_5_spectral_shape.csv", "3.96,2.36", "3.96,2.2");
    EXPECT_THAT(passes(), HasSubstr("name High: max_uls_m_s is 40 (ours 44)"));
    const Row row = read_table(path(output)).rows[0];
    EXPECT_EQ(row.text("wind_zone"), "Very high");
    EXPECT_NEAR(row["c_elastic"], 2.2 * 0.3, 1e-4);
    EXPECT_EQ(listed().at(0).text("cause"), "tables");
    EXPECT_THAT(text_of(output), HasSubstr("High (to 40 m/s)")) << "in the layer's style";
    sign("wind/nzs3604_zones");
    passes();
    const nlohmann::json recorded = record(output)["inputs"]["standards.tables"];
    EXPECT_THAT(recorded["basis"].get<std::string>(),
                HasSubstr("1 is recorded as checked by A. Engineer on 2020-03-01"));
}

TEST_F(CheckedTables, NoTableIsReadBeforeTheJobCanReplaceIt) {
    // Each gets another last cell in its first row, which is its evidence or the like wherever that is text.
    for (const OurTable& table : our_tables()) {
        if (table.columns.back().kind == ColumnRule::Kind::text) {
            std::string text = text_of("own/" + table.file());
            const std::size_t end = text.find('\n', text.find('\n') + 1);
            write("own/" + table.file(), text.insert(text[end - 1] == '"' ? end - 1 : end, " seen"));
        }
    }
    EXPECT_THAT(expect(0, {"run", "job.toml"}), HasSubstr("wind/terrain_multiplier differs"));
    expect(0, {"check", "job.toml"});
    expect(0, {"site", "job.toml", "--id", "p0", "--html", "site.html"});
    expect(0, {"map", "job.toml", "--output", "map", "--resolution", "50", "--layers", "wind_zone"});
    expect(0, {"report", "job_results.gpkg", "--html", "district.html"});
    write("case.toml", expect(0, {"assess", "--template", "bracing"}) + "\n[site]\njob = 'job.toml'\nid = 'p0'\n");
    expect(0, {"assess", "case.toml"});
}

TEST_F(CheckedTables, ACaseWithoutASiteMayNameThem) {
    edit("own/structures/nzs3604_bracing_zones.csv", "Low,0.5", "Low,0.55");
    write("case.toml", expect(0, {"assess", "--template", "bracing"}) + "\n[standards]\ntables = 'own'\n");
    EXPECT_THAT(expect(0, {"assess", "case.toml"}), HasSubstr("0.55, 0.7, 1, 1.3, 1.6 from Low"));
}

TEST_F(CheckedTables, OnlyWhatTheFolderRecordsIsClaimed) {
    sign("all");
    EXPECT_EQ(basis(), fmt::format("All {} tables are recorded as checked by A. Engineer on 2020-03-01. The equations "
                                   "are not part of that check.",
                                   our_tables().size()));
    lower_high();
    std::filesystem::remove(path("own/wind/towns.csv"));
    EXPECT_THAT(basis(), HasSubstr(fmt::format("{} are recorded as checked", our_tables().size() - 2)));
    EXPECT_THAT(expect(0, {"tables", "own"}),
                AllOf(HasSubstr("count as unchecked: wind/nzs3604_zones."), HasSubstr("ours were used: wind/towns.")));
    EXPECT_THAT(expect(2, {"tables", "--export", "own", "--overwrite"}), HasSubstr("left alone"));
}

TEST_F(CheckedTables, AWarningOfRecallGoesOnlyWithTheCheckOfItsOwnTables) {
    write("job.toml",
          at(144.96, -37.81) +
              "[defaults]\ntc = 2\nmt = 1\nms = 1\ntable_roughness = 'TC3'\n"
              "table_exposure = 'FS'\ntable_topography = 'T0'\n[standards]\ntables = 'own'\nzone_method = 'table'\n");
    write("case.toml", expect(0, {"assess", "--template", "bracing"}) + "\n[standards]\ntables = 'own'\n");
    const auto said = [this] {
        const std::string log =
            expect(0, {"site", "job.toml", "--at", "144.96,-37.81", "--html", "site.html", "--overwrite"});
        return log + text_of("site.html") + expect(0, {"site", "job.toml", "--at", "144.96,-37.81"}) +
               expect(0, {"assess", "case.toml"});
    };
    const auto of_recall = {"as recalled", "table_recalled", "only recalled", "have not been checked"};
    sign("wind/as4055_table");
    std::string text = said();
    for (const char* words : of_recall) {
        EXPECT_NE(text.find(words), std::string::npos) << words;
    }
    EXPECT_NE(text.find("across_rate is from the built-in table"), std::string::npos);
    sign("wind/as4055_topography");
    sign("structures/nzs3604_bracing_wind");
    text = said();
    for (const char* words : of_recall) {
        EXPECT_EQ(text.find(words), std::string::npos) << words;
    }
    EXPECT_EQ(text.find("across_rate is from the built-in table"), std::string::npos);
    for (const char* words :
         {"earthquake_rate is from the built-in table", "are still recalled", "the rest are unchecked"}) {
        EXPECT_NE(text.find(words), std::string::npos) << words;
    }
}

TEST_F(CheckedTables, APageMadeLaterKeepsTheChecksAndLimitsOfItsRun) {
    const auto page_has = [this](const char* words) {
        expect(0, {"report", output, "--html", "district.html", "--overwrite"});
        return text_of("district.html").find(words) != std::string::npos;
    };
    publish(job);
    lower_high();
    sign("all");
    EXPECT_FALSE(page_has("A. Engineer"));
    EXPECT_TRUE(page_has("High (to 44 m/s)"));
    passes();
    std::filesystem::remove_all(path("own"));
    EXPECT_TRUE(page_has("A. Engineer"));
    EXPECT_TRUE(page_has("High (to 40 m/s)"));
    expect(0, {"export", output, "--output", "public.gpkg"});
    EXPECT_NE(text_of("public.gpkg").find("High (to 40 m/s)"), std::string::npos) << "in the copy's style";
}

TEST_F(CheckedTables, AMapSaysWhoChecked) {
    sign("wind/towns");
    expect(0, {"map", "job.toml", "--output", "map", "--resolution", "50", "--layers", "wind_zone"});
    EXPECT_NE(text_of("map/wind_zone.tif").find("1 is recorded as checked by A. Engineer"), std::string::npos);
}

TEST_F(CheckedTables, ATypedCheckStandsUntilItsTableIsSavedAgain) {
    lower_high();
    type_check("wind/nzs3604_zones.csv", "B. Engineer,13/3/2020");
    EXPECT_THAT(basis(), HasSubstr("checked by B. Engineer on 2020-03-13"));
    const auto now = std::filesystem::file_time_type::clock::now();
    std::filesystem::last_write_time(path("own/checks.csv"), now - std::chrono::hours(1));
    EXPECT_THAT(basis(), HasSubstr("records no check"));
    edit("own/wind/nzs3604_zones.csv", "High,40", "High,44");
    EXPECT_THAT(basis(), HasSubstr("records no check")) << "ours are not the values that were checked";
    sign("wind/towns");
    EXPECT_THAT(basis(), AllOf(HasSubstr("A. Engineer"), Not(HasSubstr("B. Engineer"))));
    type_check("wind/towns", "B. Engineer,");
    EXPECT_THAT(refusal(job), HasSubstr("checks.csv, row 2: a check needs both"));
    type_check("wind/towns", "B. Engineer,2999-01-01");
    EXPECT_THAT(refusal(job), HasSubstr("still to come"));
}

TEST_F(CheckedTables, SavingFromASpreadsheetChangesNothing) {
    sign("all");
    const std::string before = expect(0, {"tables", "own"});
    write("own/wind/shielding_multiplier.csv",
          "\xEF\xBB\xBFShielding;;;\r\n;;;\r\nEvidence;S;MS;\r\n2 sources;12;1;\r\n2 sources;6,00;0,9;\r\n"
          "2 sources;3;0,80;\r\n2 sources;1,5;0,7;\r\n;;;\r\n");
    edit("own/earthquake/slope_vs30.csv", "0.00002", "2E-05");
    std::string bracing = text_of("own/structures/nzs3604_bracing_earthquake.csv");
    replace_all(bracing, "5.10,", "5.1,");
    write("own/structures/nzs3604_bracing_earthquake.csv", bracing);
    EXPECT_EQ(expect(0, {"tables", "own"}), before);
}

TEST_F(CheckedTables, AMalformedOrImplausibleTableIsRefusedByRow) {
    const std::vector<std::array<std::string, 4>> faults{
        {"wind/terrain_multiplier", "2011,10,1.12", "2011,10,11.2", "row 4: TC1: '11.2' is out of range"},
        {"wind/terrain_multiplier", "2011,10,1.12", "2011,10,l.12", "row 4: TC1: 'l.12' is not a number"},
        {"wind/terrain_multiplier", "2011,10,1.12", "2011,10,1,12", "row 4: it has more cells"},
        {"wind/terrain_multiplier", "2011,10,1.12", "2011,10,", "row 4: TC1: it is empty"},
        {"wind/terrain_multiplier", "2011,10,1.12", "2011,10,1.02", "row 4: TC1 goes from 1.05 in row 3"},
        {"wind/terrain_multiplier", "2011,10,", "2011,5,", "row 4: edition 2011, z_m 5 is in row 3 too"},
        {"wind/terrain_multiplier", "TC4", "TC5", "row 1: it has no column 'TC4'"},
        {"wind/nzs3604_zones", "High,44,2 sources\n", "", "lacks the row for name High"},
        {"wind/nzs3604_zones", "High,44", "High,36", "row 4: max_uls_m_s goes from 37"},
        {"wind/nzs3604_table", "urban,Low", "urban,Lwo", "row 2: T1_sheltered: 'Lwo' is not known"},
        {"wind/nzs3604_topography", "steep,0.2,4", "steep,0.2,5", "row 6: crest"},
        {"wind/as4055_table", "A,3,N1", "A,3,C1", "row 2: T0_FS: region A has only N classes"},
        {"wind/regional_speed", "A1,67,41", "A1,41,67", "row 2: a, b and k give"},
        {"wind/regions_new_zealand", "176.0774 -37.6207", "-37.6207 176.0774", "row 2: WKT: -37.6207"},
        {"return_periods", "NZ,50,2,500", "NZ,50,2,", "row 15: wind: it is empty"},
        {"earthquake/nzs1170_5_towns", "0.42,10,10", "0.42,,10", "d_min_km and d_max_km go together"},
        {"coast/offshore_islands", "167.3,-47.45,168.7", "168.7,-47.45,167.3", "row 2: west must be less"},
        {"coast/exposure_zone", "surf,500", "surf,0.5", "row 2: zone_d: '0.5' is out of range"},
        {"coast/corrosivity", "surf,C4,1000", "surf,C4,100", "row 3: reach"},
        {"climate/authorities", "Far North,1", "Far North,7", "row 2: zone"},
        {"snow/authorities", "Far North,N0", "Far North,N6", "row 2: region: 'N6' is not known"},
        {"land_cover/osm", "Quarry,bare,1", "Quarry,bare,", "tc: it is empty"},
        {"return_periods", "NZ,50,2,500", "NZ,50,2,50", "row 15: wind: 50 is not plausible beside our 500"}};
    for (const auto& [table, from, to, message] : faults) {
        const std::string name = fmt::format("own/{}.csv", table);
        const std::string sound = text_of(name);
        edit(name, from, to);
        EXPECT_THAT(expect(2, {"tables", "own"}), AllOf(HasSubstr(table), HasSubstr(message)));
        write(name, sound);
    }
}

TEST_F(CheckedTables, ACorrectedListOfAuthoritiesIsUsed) {
    anew("councils.gpkg", {"$ta_name"}).add(box_wkt(home, 500, 500), {"Far North District"});
    edit("own/climate/authorities.csv", "Far North,1", "Far North,4");
    edit("own/snow/authorities.csv", "Far North,N0", "Far North,N1");
    const std::string layers =
        "[layers.climate_zones]\npath = 'councils.gpkg'\n[layers.snow_regions]\npath = 'councils.gpkg'\n";
    EXPECT_EQ(screen(plain + layers)[0]["climate_zone"], 1);
    const Row row = screen(job + layers)[0];
    EXPECT_EQ(row["climate_zone"], 4);
    EXPECT_EQ(row.text("snow_region"), "N1");
}

TEST_F(CheckedTables, RowsMayBeAddedToACurveAndToAList) {
    write("own/earthquake/nzs1170_5_near_fault.csv", text_of("own/earthquake/nzs1170_5_near_fault.csv") + "2.5,1.3,\n");
    write("own/earthquake/nzs1170_5_towns.csv",
          text_of("own/earthquake/nzs1170_5_towns.csv") + "Example,175.5,-39.7,0.55,,,\n");
    const Row row =
        screen_one(at(175.5, -39.7) + "[defaults]\nperiod = 2.5\nfault_distance = 1\n[standards]\ntables = 'own'\n");
    EXPECT_EQ(row["hazard_factor"], 0.55);
    EXPECT_NEAR(row["near_fault_factor"], 1.3, 1e-9);
    EXPECT_THAT(last_log, HasSubstr("town Example is added"));
}

} // namespace
} // namespace sitehazard::testing
