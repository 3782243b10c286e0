#include "model/run/run_record.hpp"
#include "model/site/hazard_maps.hpp"
#include "support/workspace.hpp"

namespace sitehazard::testing {
namespace {

class HazardMaps : public Workspace {
protected:
    /// Parcels of 40 by 40 m, 100 m apart from west to east.
    [[nodiscard]] std::string parcels(int count) const {
        FeatureFile file(path("sites.gpkg"), 2193, {});
        for (int i = 0; i < count; ++i) {
            file.add(box_wkt(home + Point{100.0 * i, 0}, 40, 40));
        }
        return typed_inputs + "[sites]\npath = 'sites.gpkg'\n";
    }

    static std::string strip(double west, double east) {
        return box_wkt(home + Point{(west + east) / 2, 0}, east - west, 200);
    }

    /// A map that gives each parcel in turn one of these words.
    void write_classes(const std::string& column, const std::vector<std::string>& words) const {
        FeatureFile file(path("map.gpkg"), 2193, {"$confidence", "$" + column});
        double centre = -100;
        for (const std::string& own : words) {
            centre += 100;
            file.add(strip(centre - 50, centre + 50), {"High", own});
        }
    }

    static std::vector<std::string> texts(const std::vector<Row>& rows, const std::string& name) {
        std::vector<std::string> all(rows.size());
        std::transform(rows.begin(), rows.end(), all.begin(), [&name](const Row& row) { return row.text(name); });
        return all;
    }
};

TEST_F(HazardMaps, TheShareCountsOverlappingPolygonsAndFilesOnce) {
    // The second parcel runs from 80 to 120, and is covered from 80 to 110. The third is only bordered.
    FeatureFile(path("a.gpkg"), 2193, {}).add(strip(-50, 90)).add(strip(85, 100)).add(strip(150, 180));
    FeatureFile(path("b.gpkg"), 2193, {}).add(strip(95, 110)).add(strip(319, 350));
    const auto rows = screen(parcels(4) + "[[joins]]\nname = 'flood'\ntitle = '1 % flood'\n"
                                          "path = ['a.gpkg', 'b.gpkg']\nshare = true\n");
    EXPECT_EQ(rows[0]["flood_share"], 1);
    EXPECT_NEAR(rows[1]["flood_share"], 30.0 / 40, 1e-4);
    EXPECT_EQ(rows[2]["flood_share"], 0);
    EXPECT_NEAR(rows[3]["flood_share"], 1.0 / 40, 1e-4);
    EXPECT_THAT(texts(rows, "flood_match"), ElementsAre("matched", "matched", "unmatched", "matched"));
    EXPECT_THAT(texts(rows, "good_ground"), ::testing::Each(""));
}

TEST_F(HazardMaps, APointIsInOrOut) {
    FeatureFile(path("flood.gpkg"), 2193, {}).add(strip(-50, 50));
    const auto rows =
        screen(typed_inputs + points({{0, 0}, {60, 0}}) + "[[joins]]\npath = 'flood.gpkg'\nshare = true\n");
    EXPECT_EQ(rows[0]["flood_share"], 1);
    EXPECT_EQ(rows[1]["flood_share"], 0);
}

TEST_F(HazardMaps, TheWholeParcelCountsAndClassesWithoutAnOrderAreAllListed) {
    FeatureFile(path("tsunami.gpkg"), 2193, {"$zone"}).add(strip(-50, 15), {"Yellow"}).add(strip(15, 50), {"Red"});
    const std::string job = parcels(1) + "[[joins]]\npath = 'tsunami.gpkg'\ntitle = 'Tsunami'\nfield = 'zone'\n";
    const Row listed = screen_one(job);
    EXPECT_EQ(listed.text("tsunami_class"), "Red; Yellow");
    EXPECT_FALSE(listed.flagged("join_ambiguous"));
    EXPECT_EQ(screen_one(job + "highest = 'zone'\norder = ['yellow', 'red']\n").text("tsunami_class"), "Red");

    // The record knows the map by the name that it took from its file.
    const std::vector<HazardMap> maps =
        hazard_maps_of(RunRecord::parse(read_file(path("out.gpkg.run.json"))).value_or(RunRecord{}).settings);
    ASSERT_EQ(maps.size(), 1U);
    EXPECT_EQ(maps[0].class_column(), "tsunami_class");
    EXPECT_EQ(maps[0].title, "Tsunami");
}

TEST_F(HazardMaps, MbiesCategoriesSayWhereGroundIsNotGood) {
    write_classes("Liq_Cat", {"Liquefaction Damage Is Unlikely", "Very Low Liquefaction Vulnerability",
                              "LIQUEFACTION CATEGORY IS UNDETERMINED", "Liquefaction damage is possible",
                              "Medium Liquefaction Vulnerability", "High", "Water"});
    const auto rows = screen(parcels(8) + "[[joins]]\npath = 'map.gpkg'\ntitle = 'Ground'\n");
    EXPECT_THAT(texts(rows, "liquefaction_category"),
                ElementsAre("unlikely", "very low", "undetermined", "possible", "medium", "high", "undetermined", ""));
    EXPECT_THAT(texts(rows, "good_ground"),
                ElementsAre("not ruled out", "not ruled out", "unknown", "no", "no", "no", "unknown", ""));
    for (const Row& row : rows) {
        EXPECT_EQ(row.flagged("not_good_ground"), row.text("good_ground") == "no");
    }
    EXPECT_THAT(last_log, HasSubstr("'Water' is not one of"));
}

TEST_F(HazardMaps, CanterburysCategoriesAreKnownByTheirWords) {
    write_classes("kind", {"TC1", "Technical Category 2", "TC3 - significant damage is possible", "Red Zone"});
    const auto rows = screen(parcels(4) + "[[joins]]\npath = 'map.gpkg'\ntitle = 'Foundations'\n");
    EXPECT_THAT(texts(rows, "liquefaction_category"), ElementsAre("TC1", "TC2", "TC3", "red zone"));
    EXPECT_THAT(texts(rows, "good_ground"), ElementsAre("not ruled out", "no", "no", "no"));
}

TEST_F(HazardMaps, TheWorstCategoryOnTheParcelGovernsUnlessAnEngineerSaysOtherwise) {
    FeatureFile(path("map.gpkg"), 2193, {"$class"})
        .add(strip(-50, 10), {"Low"})
        .add(strip(10, 15), {"Possible"})
        .add(strip(15, 50), {"Medium"});
    const std::string job = parcels(1) + "[[joins]]\npath = 'map.gpkg'\ntitle = 'Liquefaction'\nkeep = 'class'\n";
    for (const char* more : {"", "highest = 'class'\n"}) {
        const Row row = screen_one(job + more);
        EXPECT_EQ(row.text("class"), "Possible");
        EXPECT_EQ(row.text("map_class"), "Possible");
        EXPECT_EQ(row.text("good_ground"), "no");
    }
    EXPECT_EQ(screen_one(job, {"--set", "liquefaction_category=low"}).text("good_ground"), "not ruled out");
    EXPECT_EQ(screen_one(job + "liquefaction = false\n").text("good_ground"), "");
}

TEST_F(HazardMaps, ARangeOfCategoriesCountsAsItsWorseEnd) {
    write_classes("Liq_Cat", {"Low to Moderate", "TC2/TC3", "Very low - low", "TC2 - minor to moderate damage"});
    const auto rows = screen(parcels(4) + "[[joins]]\npath = 'map.gpkg'\ntitle = 'Ground'\nfield = 'Liq_Cat'\n");
    EXPECT_THAT(texts(rows, "liquefaction_category"), ElementsAre("medium", "TC3", "low", "TC2"));
}

TEST_F(HazardMaps, AListOfCategoriesCountsAsItsWorst) {
    write_classes("Liq_Cat", {"TC1, TC3", "Low, high, medium", "Very low, low to moderate", "Low, high confidence"});
    const auto rows = screen(parcels(4) + "[[joins]]\npath = 'map.gpkg'\ntitle = 'Ground'\nfield = 'Liq_Cat'\n");
    EXPECT_THAT(texts(rows, "liquefaction_category"), ElementsAre("TC3", "high", "medium", "low"));
}

TEST_F(HazardMaps, TheEdgeOfAStudyClearsNoParcel) {
    FeatureFile(path("map.gpkg"), 2193, {"$class"}).add(strip(-50, 85), {"Low"}).add(strip(215, 250), {"High"});
    const auto rows = screen(parcels(3) + "[[joins]]\npath = 'map.gpkg'\ntitle = 'Liquefaction'\n");
    EXPECT_THAT(texts(rows, "good_ground"), ElementsAre("not ruled out", "unknown", "no"));
}

TEST_F(HazardMaps, HighMeansLiquefactionOnlyOnAMapOfIt) {
    write_classes("class", {"High"});
    const std::string job = parcels(1) + "[[joins]]\npath = 'map.gpkg'\nfield = 'class'\ntitle = 'Landslide'\n";
    EXPECT_EQ(screen_one(job).text("good_ground"), "");
    EXPECT_EQ(screen_one(job + "liquefaction = true\n").text("good_ground"), "no");
}

TEST_F(HazardMaps, AMapOfLiquefactionWithoutClassesShowsWhereItIsPossible) {
    FeatureFile(path("map.gpkg"), 2193, {}).add(strip(-50, 50));
    const auto rows = screen(parcels(2) + "[[joins]]\npath = 'map.gpkg'\ntitle = 'Liquefaction'\n");
    EXPECT_THAT(texts(rows, "good_ground"), ElementsAre("no", ""));
    EXPECT_THAT(last_log, HasSubstr("taken as possible"));
}

TEST_F(HazardMaps, KeysThatCannotWorkAreRefused) {
    write_classes("class", {"High"});
    const std::string job = parcels(1) + "[[joins]]\npath = 'map.gpkg'\n";
    EXPECT_THAT(refusal(job + "share = true\nkey = 'class'\n"), HasSubstr("a join by key has none"));
    EXPECT_THAT(refusal(job + "field = 'class'\n"), HasSubstr("Add title ="));
    EXPECT_THAT(refusal(job + "title = '" + std::string(101, 'x') + "'\n"), HasSubstr("from 1 to 100 characters"));
    EXPECT_THAT(refusal(job + "title = 'Slips'\nfield = 'clas'\n"), HasSubstr("Did you mean 'class'?"));
}

TEST(HazardMapWords, NeverRoundAShareToNoneOrAll) {
    const auto words = [](std::string_view match, std::string_view value, double share) {
        return HazardMap{"m", "Map"}.at({{"m_match", match}, {"m_class", value}, {"m_share", share}}).words();
    };
    EXPECT_EQ(words("matched", "High", 0.351), "High. The map covers 35 % of the parcel");
    EXPECT_EQ(words("matched", "", 0.002), "Mapped on under 1 % of the parcel");
    EXPECT_EQ(words("matched", "", 0.998), "Mapped on over 99 % of the parcel");
    EXPECT_EQ(words("ambiguous", "", 1), "Mapped here");
    EXPECT_EQ(words("unmatched", "", 0), "Not mapped here");
    EXPECT_EQ(words("", "", no_value), "Not known");
}

} // namespace
} // namespace sitehazard::testing
