#include "commands/run/arrivals.hpp"

namespace sitehazard::testing {
namespace {

class Lowered : public Arrivals {
protected:
    /// Of forty parcels on class D, the first few are mapped as C.
    std::string firmer(int count) const {
        return soil(40, [count](int i) { return i < count ? "C" : "D"; });
    }

    void rewrite_record(const std::function<void(nlohmann::json&)>& change) const {
        nlohmann::json stored = record(output);
        change(stored);
        write(output + ".run.json", stored.dump());
    }

    static void as_of_release_1(nlohmann::json& stored) {
        stored["build"] = "another";
        for (nlohmann::json& input : stored["inputs"]) {
            input.erase("facts");
        }
    }
};

TEST_F(Lowered, FiveSitesAndMoreThanTheShareAreRefusedByTheirLayer) {
    std::vector<Parcel> parcels = street(40);
    publish(deliver(parcels) + open_ground + firmer(0));
    firmer(4);
    passes();
    firmer(9);
    subdivide(parcels, 39);
    deliver(parcels);
    EXPECT_THAT(refused(), AllOf(HasSubstr("new data in layers.soil puts 5 of the 41 sites"),
                                 HasSubstr("'p4', soil_class D -> C"), HasSubstr("refresh.max_lowered = 0.01")));
    write("job.toml", job + "[refresh]\nmax_lowered = 0.12\n"); // 4.92 sites
    refused();
    write("job.toml", job + "[refresh]\nmax_lowered = 0.125\n");
    passes();
    EXPECT_EQ(record(output)["computed"], 0) << "the limit is no part of the fingerprint";
    firmer(0);
    write("job.toml", job);
    passes();
    EXPECT_EQ(record(output)["changes"]["raised"], 9);
}

TEST_F(Lowered, TheEarthquakeZoneCountsToo) {
    const auto hazard = [this](double z) { anew("z.gpkg", {"z"}).add(box_wkt(home, 5000, 5000), {z}); };
    hazard(0.4);
    publish(deliver(street(5)) + open_ground + "[layers.hazard_factor]\npath = 'z.gpkg'\n");
    hazard(0.15);
    EXPECT_THAT(refused(), AllOf(HasSubstr("layers.hazard_factor puts 5"), HasSubstr("eq_zone")));
}

TEST_F(Lowered, ALayerOfAnotherHazardIsNotBlamed) {
    const auto deliver_layers = [this](double z, double side) {
        anew("z.gpkg", {"z"}).add(box_wkt(home, 5000, 5000), {z});
        anew("regions.gpkg", {"$region"}).add(box_wkt(home, side, side), {"NZ1"});
    };
    deliver_layers(0.4, 5000);
    publish(deliver(street(5)) + open_ground +
            "[layers.hazard_factor]\npath = 'z.gpkg'\n[layers.wind_region]\npath = 'regions.gpkg'\n");
    deliver_layers(0.15, 6000);
    EXPECT_THAT(refused(), HasSubstr("layers.hazard_factor puts 5"));
}

TEST_F(Lowered, NewIdsHideNoFall) {
    for (const char* name : {"out.gpkg", "out.csv"}) {
        output = name;
        std::vector<Parcel> parcels = street(10);
        publish(deliver(parcels) + open_ground + firmer(0));
        for (Parcel& parcel : parcels) {
            parcel.id += "x";
        }
        deliver(parcels);
        firmer(6);
        EXPECT_THAT(refused(), HasSubstr("layers.soil puts 6 of the 10 sites"));
    }
}

TEST_F(Lowered, ShiftedRowNumbersAreNoFall) {
    const auto sites = [this](int first) {
        std::string text = "lon,lat,soil\n";
        for (int i = first; i < 20; ++i) {
            text += fmt::format("{},-39.9,{}\n", 175.3 + 0.001 * i, i % 2 == 0 ? "B" : "D");
        }
        write("sites.csv", text);
    };
    sites(1);
    publish("[sites]\npath = 'sites.csv'\n[sites.columns]\nsoil_class = 'soil'\n" + open_ground);
    sites(0);
    passes();
}

TEST_F(Lowered, ANightsOrdinaryEditsPass) {
    std::vector<Parcel> parcels = street(40);
    std::string heights;
    for (const Parcel& parcel : parcels) {
        heights += parcel.id + ",5\n";
    }
    publish(deliver(parcels) + joined("height", heights) + open_ground + firmer(0) +
            houses(38, [](int i) { return 5 + 0.05 * i; }));
    for (const std::size_t which : {3, 17, 30}) {
        subdivide(parcels, which);
    }
    deliver(parcels);
    houses(40, [](int i) { return i % 10 == 4 ? no_value : 5 + 0.05 * i; });
    passes();
    EXPECT_EQ(record(output)["changes"]["added"], 6);
}

TEST_F(Lowered, SettingsAreNoReasonToRefuse) {
    std::vector<Parcel> parcels = street(20);
    publish(deliver(parcels) + open_ground + firmer(0));
    passes({"--set", "soil_class=B"});
    EXPECT_EQ(record(output)["changes"]["lowered"], 20);

    subdivide(parcels, 0);
    deliver(parcels);
    EXPECT_THAT(passes({"--set", "ms=0.7"}), HasSubstr("Since the settings changed along with the data"));
    firmer(10);
    EXPECT_THAT(refused({"--set", "ms=0.75"}), HasSubstr("layers.soil puts")) << "M_s cannot move a soil class";

    firmer(0);
    edit("job.toml", "keep =", "where = \"id < 'p2'\"\nkeep =");
    passes();
    EXPECT_EQ(record(output)["changes"]["removed"], 8);
    edit("job.toml", "mt = 1\n", "");
    passes();
    EXPECT_EQ(record(output)["partial"], 13);
}

TEST_F(Lowered, AnotherProgramIsNoReasonToRefuseButDataThatShowsIs) {
    output = "out.csv";
    std::vector<Parcel> parcels = street(10);
    publish(deliver(parcels) + open_ground + firmer(0));
    // As if that program had put every site two zones higher.
    while (text_of(output).find(",High,") != std::string::npos) {
        edit(output, ",High,", ",Extra high,");
    }
    rewrite_record(as_of_release_1);
    subdivide(parcels, 0);
    deliver(parcels);
    EXPECT_THAT(passes(), HasSubstr("Since the program changed along with the data"));
    EXPECT_TRUE(record(output)["inputs"]["soil"].contains("facts"));

    rewrite_record(as_of_release_1);
    soil(1, [](int) { return ""; });
    EXPECT_THAT(refused(), HasSubstr("new data in layers.soil puts 11 of the 11 sites"));
}

TEST_F(Lowered, FactsThatHaveBeenEditedAreNoFault) {
    publish(deliver(street(2)) + open_ground + firmer(0));
    rewrite_record([](nlohmann::json& stored) {
        stored["inputs"]["soil"]["facts"] = R"({"sampled": "many", "covered": [], "classes": {"D": null}})"_json;
        stored["inputs"]["sites"]["facts"] = 3;
    });
    firmer(1);
    passes();
}

TEST_F(Lowered, TheLimitIsChecked) {
    for (const char* line : {"max_lowered = 5", "max_lowered = -0.1", "max_lowerd = 0.1"}) {
        EXPECT_THAT(refusal(at(175.3, -39.9) + "[refresh]\n" + line + "\n"), HasSubstr("max_lowered"));
    }
}

// V_500 is 45 m/s in NZ2 and M_z is 1 at 10 m, so that M_t = 1.5 gives 67.5 m/s times M_d: over 55 m/s.
TEST_F(Lowered, ASubdivisionThatLosesAnOverrideIsRefusedWithThatCause) {
    for (const char* name : {"out.gpkg", "out.shp"}) {
        output = name;
        std::vector<Parcel> parcels = street(10);
        publish(deliver(parcels) + joined("mt_n", "p3,1.5\n") + typed_inputs + "tc = 2\nheight = 10\n" +
                ground([](Point) { return 20.0; }, 2500));
        subdivide(parcels, 3);
        deliver(parcels);
        EXPECT_THAT(refused(), AllOf(HasSubstr("2 sites have lost an override, now missing from joins.register"),
                                     HasSubstr("'p3a' (mt_n = 1.5, given for 'p3'; wind_zone Specific design ->")));
        passes({"--force"});
        const std::vector<Row> rows = listed();
        ASSERT_EQ(rows.size(), 3U);
        EXPECT_EQ(rows[0].text("cause"), "override");
        EXPECT_THAT(rows[0].text("other_causes"), Not(HasSubstr("topography")));
        EXPECT_THAT(rows[1].text("details"), ::testing::StartsWith("override lost: mt_n = 1.5; "));
        EXPECT_EQ(record(output)["changes"]["overrides_lost"], 2);
    }
}

TEST_F(Lowered, AnOverrideThatIsCarriedOverIsNotLost) {
    std::vector<Parcel> parcels = street(2);
    publish(deliver(parcels) + joined("mt_n", "p1,1.5\n") + open_ground);
    subdivide(parcels, 1);
    deliver(parcels);
    joined("mt_n", "p1a,1.5\np1b,1.5\n");
    EXPECT_THAT(passes(), Not(HasSubstr("lost an override")));
}

TEST_F(Lowered, WithoutPolygonsALostOverrideHeadsTheSummary) {
    output = "out.csv";
    std::vector<Parcel> parcels = street(10);
    publish(deliver(parcels) + joined("mt_n", "p3,1.5\n") + open_ground);
    subdivide(parcels, 3);
    deliver(parcels);
    const std::string log = passes();
    EXPECT_THAT(log, HasSubstr("'p3b' (mt_n = 1.5, given for 'p3' nearby"));
    EXPECT_LT(log.find("2 sites have lost an override"), log.find("Compared"));
    EXPECT_EQ(record(output)["notices"][0]["code"], "override_lost");
}

TEST_F(Lowered, TheListPutsWhatMattersFirstWithItsKeptColumnsAndTolerances) {
    std::vector<Parcel> parcels = street(8);
    // At 45 m/s times these: 45.9 is Very high, 54 Extra high and 67.5 Specific design.
    publish(deliver(parcels) + joined("mt", "p0,1\np1,1.02\np2,1.02\np3,1.02\np4,1.2\np5,1.5\np6,1.02\n") +
            open_ground + "md = 1\nheight = 10\n");
    parcels[0] = {"far", {900, 900}};
    deliver(parcels);
    joined("mt", "p0,1\np1,1.03\np2,1.08\np3,1.2\np4,1.02\np5,1.02\np6,1.025\n");
    EXPECT_THAT(expect(2, {"run", "job.toml", "--output", output, "--refresh", "--tolerance", "mt_x=1"}),
                HasSubstr("no column 'mt_x'"));
    EXPECT_THAT(expect(2, {"run", "job.toml", "--output", "other.csv", "--tolerance", "1"}), HasSubstr("--refresh"));
    passes({"--tolerance", "0.3"}); // p6 gains 0.225 m/s, and p1 0.45
    Words order;
    for (const Row& row : listed()) {
        order.push_back(row.text("address") + " " + row.text("class_change"));
    }
    EXPECT_THAT(order, ElementsAre("p5 High Street lower", "p4 High Street lower", "p3 High Street higher",
                                   "p2 High Street ", "p1 High Street ", "far High Street ", "p0 High Street "));
}

} // namespace
} // namespace sitehazard::testing
