#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace sitehazard::testing {
namespace {

class OtherSites : public Workspace {
protected:
    void SetUp() override {
        write("own.csv", "lot,owner,easting,northing\nown,X,1800000,5580000\n");
        write("other.csv", "lot,roof,easting,northing\na,4,1800010,5580000\nb,12,1800020,5580000\n");
        job = "[sites]\npath = 'own.csv'\nid = 'lot'\nkeep = ['owner']\nwhere = \"lot = 'own'\"\n" + level_ground() +
              grass() + typed_inputs;
    }

    std::string job;
};

TEST_F(OtherSites, TakeThePlaceOfTheJobsWithTheirOwnInputs) {
    const std::vector<Row> rows = screen(job, {"--sites", "other.csv", "--set-from", "height=roof"});
    ASSERT_EQ(rows.size(), 2U);
    EXPECT_EQ(rows[0].text("site_id"), "a");
    EXPECT_EQ(rows[0]["height"], 4);
    EXPECT_EQ(rows[1]["height"], 12);
    EXPECT_EQ(nlohmann::json::parse(read_file(path("out.gpkg.run.json")))["settings"]["sites"],
              nlohmann::json::parse(R"({"path": "other.csv", "id": "lot", "position": "building",
                                        "columns": {"height": "roof"}, "from_command_line": true})"));
}

TEST_F(OtherSites, AColumnMayGiveThePartnerOfAnInput) {
    write("own.csv", "lot,owner,impact,easting,northing\nown,X,extreme,1800000,5580000\n");
    const Row row = screen_one(job, {"--set", "life_hazard=extreme", "--set-from", "public_impact=impact"});
    EXPECT_EQ(row["importance_level"], 4);
}

TEST_F(OtherSites, NeverReplaceTheJobsOwnResultUnasked) {
    write("job.toml", job);
    const Outcome outcome = program({"run", "job.toml", "--sites", "other.csv", "--overwrite"});
    EXPECT_EQ(outcome.code, 2);
    EXPECT_THAT(outcome.log, HasSubstr("--sites needs --output"));
}

TEST_F(OtherSites, AWrongOptionIsNamed) {
    EXPECT_THAT(refusal(job, 2, {"--sites", "absent.csv"}), AllOf(HasSubstr("--sites"), HasSubstr("absent.csv")));
    EXPECT_THAT(refusal(job, 2, {"--sites-layer", "a"}), HasSubstr("--sites-layer"));
    EXPECT_THAT(refusal(job, 2, {"--set-from", "height"}), HasSubstr("INPUT=COLUMN"));
    EXPECT_THAT(refusal(job, 2, {"--set-from", "height=roof"}), HasSubstr("roof"));
    EXPECT_THAT(refusal(job, 2, {"--sites", "other.csv", "--set-from", "height=roof", "--set", "height=5"}),
                HasSubstr("Remove one of the two"));
}

} // namespace
} // namespace sitehazard::testing
