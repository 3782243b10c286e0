#include "hazards/catalogue.hpp"
#include "results/layout/field_notes.hpp"
#include "results/layout/published.hpp"
#include "results/layout/result_layout.hpp"
#include "support/database.hpp"

namespace sitehazard::testing {
namespace {

/// The codes of a field's domain, or none.
std::vector<std::string> domain_codes(GDALDataset& file, const OGRFieldDefn& field) {
    std::vector<std::string> codes;
    if (const auto* domain = dynamic_cast<const OGRCodedFieldDomain*>(file.GetFieldDomain(field.GetDomainName()))) {
        for (const OGRCodedValue* value = domain->GetEnumeration(); value->pszCode != nullptr; ++value) {
            codes.emplace_back(value->pszCode);
        }
    }
    return codes;
}

class Descriptions : public Published {
protected:
    const std::string title = "Ōtaki <b>\"zones\"</b>";

    void expect_whole_metadata(const std::string& xml, const std::string& result) const {
        EXPECT_EQ(xml_value(xml, "=qgis.title"), title);
        EXPECT_EQ(xml_value(xml, "=qgis.license"), "CC BY 4.0");
        EXPECT_EQ(xml_value(xml, "=qgis.rights"), "sites (Parcels & <more>, CC BY)");
        EXPECT_EQ(xml_value(xml, "=qgis.contact.organization"), "Example City Council");
        EXPECT_THAT(xml_value(xml, "=qgis.abstract"),
                    AllOf(HasSubstr("For the counter."), HasSubstr("AS/NZS 1170.2:2021"),
                          HasSubstr("every site: height = 7."), HasSubstr("not for design"),
                          HasSubstr(record(result)["started"].get<std::string>().substr(0, 10)),
                          HasSubstr(record(result)["run_id"].get<std::string>())));
    }
};

TEST(ColumnNotes, EveryColumnHasANameOfItsOwnAndAMeaning) {
    std::set<std::string> names;
    for (const Column& column : result_columns()) {
        const FieldNote note = column_note(column.field.name);
        EXPECT_TRUE(names.insert(note.alias).second) << note.alias;
        EXPECT_THAT(note.alias, Not(HasSubstr("_")));
        EXPECT_NE(note.description, "") << note.field;
    }
    EXPECT_THAT(column_note("ts_site_class").values, ::testing::IsEmpty()) << "it holds such as III;IV";
    EXPECT_EQ(column_note("mt_sw").alias, "Topographic multiplier, SW");
}

TEST_F(Descriptions, AGeoPackageHasNamesDomainsMetadataAndBothStyles) {
    expect(0, to("a.gpkg", {"--set", "height=7"}));
    EXPECT_EQ(
        ask("a.gpkg", "SELECT name || '|' || description FROM gpkg_data_columns WHERE column_name = 'vsit_max'"),
        "Largest site wind speed (m/s)|The largest ultimate site speed from any direction, at the roof's height (m/s)");
    const GDALDatasetUniquePtr file = open("a.gpkg");
    const OGRFeatureDefn& fields = *file->GetLayerByName("sites")->GetLayerDefn();
    EXPECT_THAT(domain_codes(*file, *fields.GetFieldDefn(fields.GetFieldIndex("wind_zone"))),
                ::testing::IsSupersetOf({"Low", "Medium", "High", "Very high", "Extra high"}));
    expect_whole_metadata(ask("a.gpkg", "SELECT metadata FROM gpkg_metadata JOIN gpkg_metadata_reference ON id = "
                                        "md_file_id WHERE table_name = 'sites' AND md_standard_uri LIKE '%qgis.dtd'"),
                          "a.gpkg");
    EXPECT_EQ(xml_value(ask("a.gpkg", "SELECT styleSLD FROM layer_styles WHERE useAsDefault"),
                        "=StyledLayerDescriptor.NamedLayer.UserStyle.FeatureTypeStyle.Rule.ogc:Filter."
                        "ogc:PropertyIsEqualTo.ogc:Literal"),
              "Low");
}

TEST_F(Descriptions, EveryValueWrittenIsInItsDomainInBothCountries) {
    write("sites.csv", "id,longitude,latitude\na,174.78,-41.29\nb,172.6,-43.5\nc,144.96,-37.81\nd,146.8,-19.26\ne,,\n");
    FeatureFile(path("flood.gpkg"), 4326, {}).add(box_wkt({174.78, -41.29}, 0.1, 0.1));
    write("job.toml", "[sites]\npath = 'sites.csv'\n[defaults]\ntc = 2\nmt = 1.3\nclimate_zone = 3\n"
                      "liquefaction_category = 'TC3'\ncoast_distance = 300\n"
                      "[[joins]]\npath = 'flood.gpkg'\ntitle = 'Flood'\n");
    for (const std::string name : {"a.gpkg", "b.gdb"}) {
        expect(3, to(name));
        const GDALDatasetUniquePtr file = open(name);
        std::set<std::string> checked;
        for (const OGRFeatureUniquePtr& row : file->GetLayerByName("sites")) {
            for (int i = 0; i < row->GetFieldCount(); ++i) {
                const OGRFieldDefn& field = *row->GetFieldDefnRef(i);
                if (!field.GetDomainName().empty() && row->IsFieldSetAndNotNull(i)) {
                    EXPECT_THAT(domain_codes(*file, field), ::testing::Contains(row->GetFieldAsString(i)))
                        << field.GetNameRef();
                    checked.insert(field.GetNameRef());
                }
            }
        }
        EXPECT_THAT(checked, ::testing::IsSupersetOf({"status", "wind_zone", "wind_class", "soil_class", "eq_zone",
                                                      "exposure_zone", "corrosivity", "climate_zone", "snow_region",
                                                      "liquefaction_category", "good_ground", "flood_match"}));
    }
}

TEST_F(Descriptions, AHazardMapIsPublicUnderItsTitle) {
    FeatureFile(path("flood.gpkg"), 2193, {"$depth"}).add(box_wkt(home, 50, 50), {"High"});
    write("job.toml", job + "[[joins]]\npath = 'flood.gpkg'\ntitle = '1 % {flood}'\nfield = 'depth'\nshare = true\n");
    expect(0, to("a.gpkg", {"--columns", "public"}));
    EXPECT_EQ(ask("a.gpkg", "SELECT group_concat(name, '|') FROM (SELECT name FROM gpkg_data_columns WHERE column_name "
                            "LIKE 'flood%' ORDER BY name)"),
              "1 % {flood}|1 % {flood}: class|1 % {flood}: share of the site");
    EXPECT_EQ(ask("a.gpkg", "SELECT group_concat(description, '|') FROM (SELECT description FROM sites JOIN "
                            "gpkg_data_column_constraints ON constraint_name = 'flood_match' AND value = flood_match "
                            "ORDER BY fid)"),
              "Mapped here|Not mapped here|Not mapped here");
}

TEST_F(Descriptions, AGeodatabaseHasAliasesAndMetadata) {
    expect(0, to("a.gdb"));
    const GDALDatasetUniquePtr file = open("a.gdb");
    const OGRFeatureDefn& fields = *file->GetLayerByName("sites")->GetLayerDefn();
    EXPECT_STREQ(fields.GetFieldDefn(fields.GetFieldIndex("soil_class"))->GetAlternativeNameRef(), "Soil class");
    const std::string xml = ask("a.gdb", "GetLayerMetadata sites");
    EXPECT_EQ(xml_value(xml, "=metadata.dataIdInfo.idCitation.resTitle"), title);
    EXPECT_EQ(xml_value(xml, "=metadata.dataIdInfo.resConst.Consts.useLimit"), "CC BY 4.0");
    EXPECT_THAT(xml_value(xml, "=metadata.eainfo.detailed.attr.attrdef"), HasSubstr("The site's id"));
}

TEST_F(Descriptions, FilesBesideALayerAreRenewedUntilSomeoneEditsThem) {
    expect(0, to("a.shp", {"--columns", "wind_zone,hazard_factor"}));
    EXPECT_THAT(text_of("a.qml"), HasSubstr(R"(<alias field="hazard_z" name="Earthquake hazard factor Z"/>)"));
    edit("a.sld", "#fff7bc", "#123456");
    const std::string edited = text_of("a.sld");
    expect(0, to("a.shp", {"--refresh", "--columns", "soil_class", "--set", "height=7"}));
    expect_whole_metadata(text_of("a.qmd"), "a.shp");
    EXPECT_EQ(xml_value(text_of("a.qml"), "=qgis.renderer-v2.attr"), "left(soil_class, 1)");
    EXPECT_EQ(text_of("a.sld"), edited);
    expect(0, to("a.shp", {"--refresh", "--columns", "mt_n"}));
    EXPECT_EQ(xml_value(text_of("a.qml"), "=qgis.renderer-v2.attr"), "status");
}

TEST_F(Descriptions, ARefreshRenewsOursAndStopsAtAUsers) {
    const auto refresh = [](int height) {
        return to("a.gpkg", {"--refresh", "--set", fmt::format("height={}", height)});
    };
    expect(0, refresh(4));
    ask("a.gpkg", "UPDATE layer_styles SET styleSLD = '<mine/>' WHERE styleName = 'Status'", GDAL_OF_UPDATE);
    expect(0, refresh(5));
    EXPECT_THAT(ask("a.gpkg", "SELECT description FROM gpkg_contents WHERE table_name = 'sites'"),
                HasSubstr("height = 5"));
    EXPECT_EQ(ask("a.gpkg", "SELECT styleSLD FROM layer_styles WHERE styleName = 'Status'"), "<mine/>");
    ask("a.gpkg", "UPDATE gpkg_contents SET description = 'mine' WHERE table_name = 'sites'", GDAL_OF_UPDATE);
    expect(0, refresh(6));
    EXPECT_EQ(ask("a.gpkg", "SELECT description FROM gpkg_contents WHERE table_name = 'sites'"), "mine");

    ask("a.gpkg", "UPDATE gpkg_data_columns SET name = 'Gust' WHERE column_name = 'vsit_max'", GDAL_OF_UPDATE);
    ask("a.gpkg",
        "UPDATE gpkg_data_column_constraints SET description = 'Fine' WHERE constraint_name = 'status' AND "
        "value = 'ok'",
        GDAL_OF_UPDATE);
    EXPECT_THAT(expect(2, refresh(7)),
                HasSubstr(": the alias or domain of 'status' and the alias or domain of 'vsit_max'."));
    ask("a.gpkg", "UPDATE gpkg_metadata SET metadata = replace(metadata, 'CC BY 4.0', 'CC0')", GDAL_OF_UPDATE);
    EXPECT_THAT(expect(2, refresh(7)), HasSubstr(": the metadata of 'sites'."));
}

TEST_F(Descriptions, AMapDescribesEachLayer) {
    expect(0, {"map", "job.toml", "--output", "map", "--layers", "wind_zone"});
    EXPECT_THAT(xml_value(text_of("map/wind_zone.qmd"), "=qgis.title"), ::testing::StartsWith(title + ": "));
    EXPECT_THAT(xml_value(text_of("map/wind_zone.qmd"), "=qgis.abstract"), HasSubstr("Each 25 m cell is a site"));
    EXPECT_EQ(xml_value(text_of("map/wind_zone.sld"), "=StyledLayerDescriptor.NamedLayer.UserStyle.FeatureTypeStyle."
                                                      "Rule.RasterSymbolizer.ColorMap.ColorMapEntry.color"),
              "#fff7bc");
    EXPECT_EQ(ask("map/wind_zones.gpkg", "SELECT name FROM gpkg_data_columns WHERE column_name = 'zone_code'"),
              "Zone code");
}

class TableDescriptions : public DatabaseWorkspace {};

TEST_F(TableDescriptions, CommentsAreOursUntilAUserWritesOneAndChosenColumnsRefresh) {
    write_small_job(path(""));
    write("job.toml", read_file(path("job.toml")) + "[report]\ntitle = \"Jo's \\\\ zones'); --\"\n");
    const auto refresh = [this](const std::string& columns, const std::string& height) {
        const Outcome outcome = program({"run", "job.toml", "--output", connection() + " tables=zones", "--refresh",
                                         "--columns", columns, "--set", "height=" + height});
        EXPECT_EQ(outcome.code, 0) << outcome.log;
        return outcome.log;
    };
    const std::string of_table = "SELECT obj_description('zones'::regclass)";
    const std::string of_zone = "SELECT col_description(attrelid, attnum) FROM pg_attribute WHERE attrelid = "
                                "'zones'::regclass AND attname = 'wind_zone'";
    refresh("wind_zone", "4");
    EXPECT_THAT(sql(of_zone), AllOf(HasSubstr("Wind zone"), HasSubstr("Values: Low; Medium; High")));
    refresh("all", "5");
    EXPECT_THAT(sql(of_table), AllOf(::testing::StartsWith("Jo's \\ zones'); --\n"), HasSubstr("height = 5")));
    sql("COMMENT ON TABLE zones IS 'mine'; COMMENT ON COLUMN zones.wind_zone IS 'mine too'");
    refresh("wind_zone", "5");
    EXPECT_THAT(refresh("all", "5"), HasSubstr("0 changed")); // not every site, for the columns that had been emptied
    EXPECT_EQ(sql(of_table) + ", " + sql(of_zone), "mine, mine too");
}

} // namespace
} // namespace sitehazard::testing
