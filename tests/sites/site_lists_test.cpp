#include "base/limits.hpp"
#include "support/site_reading.hpp"

namespace sitehazard::testing {
namespace {

using SiteLists = SiteReading;

constexpr Point wellington{174.775, -41.2875}; // 174°46'30"E, 41°17'15"S
constexpr Point southland{169.4130, -45.5472}; // E 1320000, N 4950000 in NZTM

TEST_F(SiteLists, EveryWayOfSavingATableGivesTheSameSites) {
    for (const std::string text :
         {"id,lon,lat\n007,174.775,-41.2875\nM\u0101,174.775,-41.2875\n",
          "sep=;\nid;lon;lat\n007;174,775;-41,2875\nM\u0101;174,775;-41,2875\n;;\n",
          "id|Longitude (deg)|Latitude (deg)\r007|174.775|-41.2875\rM\u0101|174.775|-41.2875",
          "Sites by latitude and longitude\nid   lon      lat\n007  174.775  -41.2875\nM\u0101   174.775  -41.2875 \n",
          "Location,Wellington\nGeometry,Point\n\nid,lon,lat\n007,174.775,-41.2875\nM\u0101,174.775,-41.2875\n",
          ",Coordinates,\nid,lon,lat\n,(deg),\u00b0\n007,174.775,-41.2875\nM\u0101,174.775,-41.2875\nTotal,350,-83\n",
          "```csv\nid,lon,lat\n007,174.775,-41.2875\nid,lon,lat\nM\u0101,174.775,-41.2875\n```",
          ",id,lon,lat,\n0,007,174.775,-41.2875,\n1,M\u0101,174.775,-41.2875,\n",
          "id,name,lon,lat\n007,Caf\xE9,174.775,-41.2875\nM\u0101,b,174.775,-41.2875\n",
          "id,lon,lat\n007,\uff11\uff17\uff14\uff0e775,\u221241.2875\nM\u0101,1.74775e2,\u201341.2875\n"}) {
        SCOPED_TRACE(text);
        const std::vector<Site> sites = sites_of_text(text);
        ASSERT_THAT(ids_of(sites), ElementsAre("007", "M\u0101"));
        expect_at(sites[0], wellington);
        expect_at(sites[1], wellington);
    }
}

TEST_F(SiteLists, ARowThatIsLeftOutIsNamedAndASiteCalledTotalIsKept) {
    EXPECT_THAT(ids_of(sites_of_text("id,lon,lat\nTotal,174.7,-41.2\nb,174.7,-41.2\nTotals:,349.4,-82.4\n")),
                ElementsAre("Total", "b"));
    EXPECT_THAT(said, HasSubstr("line 4 holds totals"));
}

TEST_F(SiteLists, EveryWayOfWritingDegreesGivesTheSamePlace) {
    for (const std::string text :
         {"Lat\tLong\n41\u00b017'15\"S\t174\u00b046'30\"E", "WGS84_X,WGS84_Y\nE174 46.5,S41 17.25",
          "decimalLongitude,decimalLatitude\n174:46:30,-41:17:15",
          "Longitude (\u00b0E),Latitude (\u00b0S)\n174.775,41.2875", "Co-ordinates\n\"(-41.2875, 174.775)\"",
          "name,where\na,\"[174.775,-41.2875]\"", "name;GPS\na;41\u00b017\u203215\u2033S 174\u00b046\u203230\u2033E",
          "name;lat/long\na;-41,2875 174,775", "name,Location\na,\"1 Willis St\n(-41.2875, 174.775)\"",
          "name,outline\na,Point Z (174.775 -41.2875 0)", "geometry,lon,lat\nPoint,174.775,-41.2875",
          "lon,lat,x,y\n,,174.775,-41.2875",
          "name;Geo Shape\na;{\"type\": \"Point\", \"coordinates\": [174.775, -41.2875]}",
          "name,geom\na,0101000020E6100000CDCCCCCCCCD86540CDCCCCCCCCA444C0"}) {
        SCOPED_TRACE(text);
        const std::vector<Site> sites = sites_of_text(text + "\n");
        ASSERT_EQ(sites.size(), 1U);
        expect_at(sites[0], wellington);
    }
}

TEST_F(SiteLists, NztmIsKnownByItsNameOrItsRange) {
    for (const std::string text :
         {"X,Y\n1320000,4950000", "NZTME,NZTMN\n1320000,4950000", "E;N\n1.320.000,0;4.950.000,0",
          "Easting (m),Northing (m)\n\"1,320,000\",4 950 000 mN", "name,grid\na,E1320000 N4950000",
          "coords\n4950000 1320000", "name,wkt\na,POINT (1320000 4950000)",
          "name,wkt\na,SRID=2193;POINT(1320000 4950000)",
          "NZMG Easting,NZMG Northing,NZTM Easting,NZTM Northing\n2500000,6000000,1320000,4950000"}) {
        SCOPED_TRACE(text);
        expect_at(sites_of_text(text + "\n").at(0), southland, 1e-4);
        EXPECT_THAT(said, HasSubstr("Transverse Mercator"));
    }
}

TEST_F(SiteLists, NzmgIsToldFromNztmEvenWhereTheirEastingsOverlap) {
    // A row of the University of Canterbury's table of cone tests, which gives each position both ways.
    expect_at(sites_of_text("east,north\n2486512.58,5743861.75\n").at(0), {172.70938, -43.512321}, 1e-4);
    EXPECT_THAT(said, AllOf(HasSubstr("Map Grid"), HasSubstr("old datum")));
    expect_at(sites_of_text("x,y\n2037000,5708000\n").at(0), {178.0, -38.67}, 0.1); // Gisborne
    expect_at(sites_of_text("x,y\n2096000,5519000\n").at(0), {167.7, -45.41}, 0.1); // Te Anau
    const std::vector<Site> mixed = sites_of_text("x,y\n1320000,4950000\n1320000,4950000\n2096000,5519000\n");
    EXPECT_THAT(mixed.at(2).problem, HasSubstr("look like NZMG"));
}

TEST_F(SiteLists, AnMgaZoneIsAskedForUnlessTheNamesGiveIt) {
    // Brisbane City Council's first bus stop, which it publishes both ways.
    constexpr Point stop{153.019079, -27.467834};
    EXPECT_THAT(refusal_of_text("easting,northing\n501885,6961746\n"),
                AllOf(HasSubstr("sites.crs"), HasSubstr("MGA"), HasSubstr("zones")));
    expect_at(sites_of_text("MGA94_Z56_E,MGA94_Z56_N\n501885,6961746\n").at(0), stop, 2e-5);
    for (const std::string text : {"x;y\n501.885;6.961.746\n", "x;y\n501,885;6,961,746\n",
                                   "lon,lat,easting,northing\n150,-30,501885,6961746\n"}) {
        expect_at(sites_of_text(text, {{.crs = "epsg 28356"}}).at(0), stop, 2e-5);
    }
}

TEST_F(SiteLists, AnEpsgCodeInANameEndsWhereItsDigitsDo) {
    write("sites_epsg2193_2024.csv", "x,y\n1320000,4950000\n");
    expect_at(sites_in("sites_epsg2193_2024.csv").at(0), southland, 1e-4);
    EXPECT_THAT(said, HasSubstr("taken as EPSG:2193,"));
    expect_at(sites_of_text("X (EPSG:28356) 1,Y (EPSG:28356) 1\n501885,6961746\n").at(0), {153.019079, -27.467834},
              2e-5);
}

TEST_F(SiteLists, AMisplacedSiteFailsWithItsCause) {
    for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
             {"lon,lat\n-41.2875,174.775", "swapped"},
             {"x,y\n4950000,1320000", "swapped"},
             {"x,y\n41 17 15 S,174 46 30 E", "swapped"},
             {"lon,lat\n174.775,41.2875", "lost its minus sign"},
             {"lon,lat\n144.96,37.81", "lost its minus sign"},
             {"wkt\nPOINT (174.775 41.2875)", "lost its minus sign"},
             {"lon,lat\n176.56,-43.95", "Chatham"},
             {"lon,lat\n-174.775,-41.2875", "minus sign too many"},
             {"lon,lat\n0,0", "not known"},
             {"lon,lat\n174.775,(41.2875)", "minus sign in front"},
             {"lon,lat\n174.775,41 75 00 S", "not an angle"},
             {"coordinates\n\"45.5, 9.2\"", "either number"},
             {"lon,lat,datum\n174.775,-41.2875,NZGD49", "EPSG:4272"},
             {"id,wkt\n1,\"POLYGON ((174 -41, 175 -41, 175\"", "not a geometry"},
             {"id,lon,lat,note\n1,174,775,-41.2875,", "5 values under 4"}}) {
        const bool needs_sound_row = cause.starts_with('5');
        std::string table = text + "\n";
        table.insert(table.find('\n') + 1, needs_sound_row ? "0,174.775,-41.2875,\n" : "");
        EXPECT_THAT(sites_of_text(table).back().problem, HasSubstr(cause)) << text;
    }
    EXPECT_THAT(sites_of_text("lon,lat\n174.775,-41.2875\n", {{.crs = "NZTM"}}).at(0).problem,
                HasSubstr("like degrees"));
    expect_at(sites_of_text("lon,lat\n175,-40\n174.775,-41.2875,\n").at(1), wellington);
    expect_at(sites_of_text("lon,lat\n139.7E,35.7N\n").at(0), {139.7, 35.7});
    expect_at(sites_of_text("lat_lon\n\"45.5, 9.2\"\n").at(0), {9.2, 45.5});
}

TEST_F(SiteLists, ATableThatCannotBeReadNamesTheCause) {
    EXPECT_THAT(refusal_of_text("a,174.775,-41.2875\nb,174.775,-41.2875\n"), HasSubstr("no row of column names"));
    EXPECT_THAT(refusal_of_text("id,address\n1,5 Main St\n"), HasSubstr("Add x and y"));
    EXPECT_THAT(refusal_of_text("start_lon,start_lat,end_lon,end_lat\n174,-41,175,-40\n"),
                HasSubstr("both 'start_lon' and 'end_lon'"));
    EXPECT_THAT(refusal_of_text("id,lon,lat\n\"a,174.1,-41.1\nb,174.2,-41.2\n\"c\",174.3,-41.3\n"),
                HasSubstr("line 2 opens a quote"));
    EXPECT_THAT(refusal_of_text(std::string("id,lon,lat\na\0,174,-41\n", 22)), HasSubstr("line 2 holds a NUL"));
    EXPECT_THAT(refusal_of_text("PK\3\4"), HasSubstr("workbook"));
    EXPECT_THAT(refusal_of_text(""), HasSubstr("is empty"));
    write("a.xlsx", "");
    EXPECT_THAT(refusal_of("a.xlsx"), HasSubstr("is empty"));
}

TEST_F(SiteLists, InputPastALimitIsRefused) {
    std::string wide = "lon,lat";
    for (std::size_t i = 2; i <= limits::columns; ++i) {
        wide += ",c";
    }
    EXPECT_THAT(refusal_of_text(wide + "\n174.7,-41.2\n"), HasSubstr("limit of 2000 columns"));
    EXPECT_THAT(refusal_of_text("lon,lat\n174.7,-41.2\n174.7," + std::string(limits::row_bytes, '4') + "\n"),
                HasSubstr("line 3 is longer than the limit of 32 MB"));
    const std::string empty_columns(16'000, ',');
    expect_at(sites_of_text("lon,lat" + empty_columns + "\n174.775,-41.2875" + empty_columns + "\n").at(0), wellington);

    std::string scribble = "wkt\n\"POLYGON ((";
    for (int i = 0; i <= 20'000; ++i) {
        scribble += fmt::format("{} {},", 1'320'000 + i % 20'000 * 7919 % 1009, 4'950'000 + i % 20'000 * 6151 % 997);
    }
    scribble.back() = ')';
    EXPECT_THAT(sites_of_text(scribble + ")\"\n").at(0).problem, HasSubstr("beyond repair"));
}

TEST_F(SiteLists, TheIdIsFoundAndRepeatsKeepTheirRows) {
    for (const auto& [text, ids] : std::vector<std::pair<std::string, std::vector<std::string>>>{
             {"name,Parcel ID\na,007\nb,007\n", {"007", "007"}},
             {"id,OBJECTID\n,5\n,6\n", {"5", "6"}},
             {"zone_id,stopId\n1,8\n1,9\n", {"8", "9"}},
             {"height,Name\n5,a\n6,b\n", {"a", "b"}},
             {"height,name\n5,a\n6,a\n", {"1", "2"}},
             {"soil,height\nC,5\nD,6\n", {"1", "2"}}}) {
        std::string table;
        for (std::size_t start = 0; start < text.size(); start = text.find('\n', start) + 1) {
            table += text.substr(start, text.find('\n', start) - start) + (start == 0 ? ",lon,lat\n" : ",175,-40\n");
        }
        EXPECT_EQ(ids_of(sites_of_text(table)), ids) << text;
    }
}

TEST_F(SiteLists, AFilterComparesNumbersAsNumbersAndCodesAsText) {
    const std::string table = "id;Floor area;lon;lat\n;m2;;\n007;9,5;175;-40\n7;10;175;-40\n8;;175;-40\n";
    EXPECT_THAT(ids_of(sites_of_text(table, {{.where = "\"Floor area\" > 9.75"}})), ElementsAre("7"));
    EXPECT_THAT(ids_of(sites_of_text(table, {{.where = "id = '007'"}})), ElementsAre("007"));
    EXPECT_THAT(ids_of(sites_of_text(table, {{.where = "lon > 170 AND \"Floor area\" <> 'none'"}})),
                ElementsAre("007", "7", "8"));
    EXPECT_THAT(refusal_of_text(table + "9;big;175;-40\n", {{.where = "\"Floor area\" > 9"}}),
                HasSubstr("line 6 holds 'big'"));
}

struct Published {
    std::string file;
    std::size_t rows;
    std::string chosen;
    std::string first_id;
    Point first_position; ///< as the file gives it, or from a gazetteer
    double degrees = 1e-5;
};

TEST_F(SiteLists, PublishedFilesNeedOnlyTheirPath) {
    SKIP_WITHOUT_REAL_DATA();
    for (const Published& file : std::vector<Published>{
             {"Sites.csv", 216, "'X' and 'Y' in NZGD2000", "1", {174.69, -36.74}, 0.02},
             {"bus-stops-raw.csv", 7292, "'LONGITUDE' and 'LATITUDE'", "1", {153.019079, -27.467834}},
             {"marks.csv", 260, "ids from 'Mark'", "2004", {175.804587, -38.672344}},
             {"McGann_cptVs30data.csv", 7402, "ids from 'CPT_ID'", "3", {172.70938, -43.512321}},
             {"Characterised Vs30 Canterbury_June2017_KFed.csv", 67, "ids from 'ID'", "1", {172.530014, -43.483165}},
             {"Public_Toilets.csv", 76, "'Co-ordinates' in WGS 84", "CPF000132", {144.960467, -37.778937}},
             {"jcu_building_004.csv", 1, "geometry in WGS 84", "", {146.757, -19.327}, 0.001},
             {"FUA_coordinates.xlsx", 53, "ids from 'FUA'", "Auckland", {174.763332, -36.84846}},
             {"airports.zip", 6045, "ids from 'OBJECTID'", "", no_point},
             {"bike_racks.zip", 315, "MGA zone 56", "", {153.4, -28}, 0.3},
             {"vic_police.kmz", 346, "ids from 'Station'", "", {145.5, -36.5}, 4.5},
             {"bbq.kml", 95, "ids are row numbers", "1", {149.1, -35.3}, 0.3},
             {"DOC_Huts.geojson", 945, "ids from 'assetId'", "", no_point},
             {"buildings.geojson", 235, "ids from 'osm_id'", "", {174.765, -41.288}, 0.01},
             {"list_locality_postcode_meander_valley.tab", 58, "ids from 'LOCAL_ID'", "", {146.6, -41.6}, 0.7}}) {
        SCOPED_TRACE(file.file);
        const std::vector<Site> sites = sites_in(real_data("as_published/" + file.file));
        ASSERT_EQ(sites.size(), file.rows);
        EXPECT_THAT(said, HasSubstr(file.chosen));
        EXPECT_TRUE(file.first_id.empty() ? !sites[0].id.empty() : sites[0].id == file.first_id) << sites[0].id;
        if (is_finite(file.first_position)) {
            expect_at(sites[0], file.first_position, file.degrees);
        }
        const auto failed = std::find_if(sites.begin(), sites.end(), [](const Site& site) { return site.failed(); });
        EXPECT_TRUE(failed == sites.end()) << failed->problem;
    }
    EXPECT_EQ(screen("[sites]\npath = '" + real_data("as_published/FUA_coordinates.xlsx") + "'\n").size(), 53U);
}

} // namespace
} // namespace sitehazard::testing
