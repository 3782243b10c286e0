#include "support/workspace.hpp"

#include <unordered_map>

namespace sitehazard::testing {
namespace {

class Joins : public Workspace {
protected:
    /// Sites in a row, 100 m apart, with these ids.
    [[nodiscard]] std::string sites_named(const std::vector<std::string>& ids) const {
        FeatureFile file(path("sites.gpkg"), 2193, {"$id", "$street"});
        for (std::size_t i = 0; i < ids.size(); ++i) {
            file.add(box_wkt(home + Point{100.0 * static_cast<double>(i), 0}, 40, 40), {ids[i], "High Street"});
        }
        return typed_inputs + "[sites]\npath = 'sites.gpkg'\n";
    }
};

std::vector<std::string> column_texts(const std::vector<Row>& rows, const std::string& name) {
    std::vector<std::string> all;
    all.reserve(rows.size());
    for (const Row& row : rows) {
        all.push_back(row.text(name));
    }
    return all;
}

const std::string register_join = "[[joins]]\npath = 'register.csv'\nkey = 'ref'\nkeep = ['year']\n";

TEST_F(Joins, ByKeyFeedsInputsAndReportsBothSides) {
    write("register.csv", "Building register\n\nref;year;roof\n3;1930;12,5\n 1.0 ;1960;\n9;2001;4\n;1999;4\n");
    const auto rows = screen(sites_named({"1", "2", "3"}) + "columns = { height = 'roof' }\n" + register_join);
    EXPECT_THAT(column_texts(rows, "year"), ElementsAre("1960", "", "1930"));
    EXPECT_THAT(column_texts(rows, "register_match"), ElementsAre("matched", "unmatched", "matched"));
    EXPECT_EQ(rows[0]["height"], 8);
    EXPECT_EQ(rows[2]["height"], 12.5);
    const std::string record = read_file(path("out.gpkg.run.json"));
    EXPECT_THAT(record,
                AllOf(HasSubstr("no row for 1 of the 3 sites: '2'"), HasSubstr("no site matches 1 of its rows: '9'"),
                      HasSubstr("'ref' is empty in 1 of its rows"), HasSubstr("\"joins.register\"")));
}

TEST_F(Joins, KeysAreExactUnlessLoose) {
    write("register.csv", "ref,year\n7,1930\nab 1,1940\n");
    const std::string job = sites_named({"007", "AB1"}) + register_join;
    EXPECT_THAT(column_texts(screen(job), "year"), ElementsAre("", ""));
    EXPECT_THAT(read_file(path("out.gpkg.run.json")), HasSubstr("2 more would match"));
    EXPECT_THAT(column_texts(screen(job + "loose = true\n"), "year"), ElementsAre("1930", "1940"));
}

TEST_F(Joins, KeysThatShareAHashStayApart) {
    std::unordered_map<std::uint32_t, std::string> by_hash;
    std::string one;
    std::string other;
    for (int i = 0; one == other; ++i) {
        one = "k" + std::to_string(i);
        other = by_hash.try_emplace(static_cast<std::uint32_t>(std::hash<std::string>()(one)), one).first->second;
    }
    const std::string job = sites_named({one, other}) + register_join;
    write("register.csv", "ref,year\n" + one + ",1930\n");
    EXPECT_THAT(column_texts(screen(job), "year"), ElementsAre("1930", ""));
    write("register.csv", "ref,year\n" + one + ",1930\n" + other + ",1940\n" + one + ",1930\n");
    EXPECT_THAT(column_texts(screen(job), "year"), ElementsAre("1930", "1940"));
}

TEST_F(Joins, RowsThatDisagreeGiveNoValueUnlessRanked) {
    write("register.csv", "ref,year,use\na,1990,shop\na,1920,shop\na,1990,shop\nb,1950,hall\nb,1950,hall\nc,1,2,3,4\n");
    const std::string job = sites_named({"a", "b", "c"}) + "keep = ['use']\n" + register_join;
    const auto rows = screen(job);
    EXPECT_THAT(column_texts(rows, "year"), ElementsAre("", "1950", ""));
    EXPECT_THAT(column_texts(rows, "use"), ElementsAre("shop", "hall", ""));
    EXPECT_THAT(column_texts(rows, "register_match"), ElementsAre("ambiguous", "matched", "ambiguous"));
    EXPECT_TRUE(rows[0].flagged("join_ambiguous"));
    EXPECT_FALSE(rows[1].flagged("join_ambiguous"));
    const auto oldest = screen(job + "lowest = 'year'\n");
    EXPECT_EQ(oldest[0].text("year"), "1920");
    EXPECT_EQ(oldest[0].text("register_match"), "matched");
}

TEST_F(Joins, ByPositionTakesTheCentreOrTheWorstUnderTheSite) {
    {
        // In degrees. The first site is mostly low, the second's edge is high, and the third only borders it.
        const Reprojection to_degrees("EPSG:2193", "EPSG:4326");
        const auto strip = [&](double west, double east) {
            return polygon_wkt({to_degrees(home + Point{west, -50}), to_degrees(home + Point{east, -50}),
                                to_degrees(home + Point{east, 50}), to_degrees(home + Point{west, 50})});
        };
        FeatureFile(path("hazard.gpkg"), 4326, {"$class"})
            .add(strip(-50, 10), {"Low"})
            .add(strip(10, 90), {"High"})
            .add(strip(150, 180), {"High"});
    }
    const std::string job = sites_named({"a", "b", "c"}) + "[[joins]]\npath = 'hazard.gpkg'\nkeep = 'class'\n";
    const auto rows = screen(job);
    EXPECT_THAT(column_texts(rows, "class"), ElementsAre("Low", "High", ""));
    EXPECT_EQ(rows[2].text("hazard_match"), "unmatched");
    const auto worst = screen(job + "highest = 'class'\norder = ['low', 'high']\n");
    EXPECT_THAT(column_texts(worst, "class"), ElementsAre("High", "High", ""));
    EXPECT_THAT(refusal(job + "highest = 'class'\norder = ['low']\n"),
                HasSubstr("'High' has no rank. Add it to order."));
}

TEST_F(Joins, AKeyMayComeFromAJoinByPosition) {
    FeatureFile(path("parcels.gpkg"), 2193, {"lot"}).add(box_wkt(home + Point{50, 0}, 180, 60), {41.0});
    write("register.csv", "ref,year\n41,1911\n");
    const auto rows =
        screen(sites_named({"a", "b", "c"}) + "[[joins]]\npath = 'parcels.gpkg'\n" + register_join + "on = 'lot'\n");
    EXPECT_THAT(column_texts(rows, "year"), ElementsAre("1911", "1911", ""));
    EXPECT_THAT(read_file(path("out.gpkg.run.json")),
                AllOf(HasSubstr("no row for 1 of the 3"), Not(HasSubstr("no site matches"))));
}

TEST_F(Joins, AColumnInTwoTablesMustBeQualified) {
    write("register.csv", "ref,year,street\na,1930,Low Road\n");
    const std::string sites = sites_named({"a"});
    EXPECT_THAT(refusal(sites + "keep = ['street']\n" + register_join),
                HasSubstr("Write 'sites.street' or 'register.street'"));
    EXPECT_EQ(screen_one(sites + "keep = ['register.street']\n" + register_join).text("street"), "Low Road");
    EXPECT_EQ(screen_one(sites + "keep = ['sites.street']\n" + register_join).text("street"), "High Street");
}

TEST_F(Joins, FaultsNameTheKeyAndTheRemedy) {
    write("register.csv", "ref,year,roof\na,1930,tall\n");
    const std::string sites = sites_named({"a"});
    EXPECT_THAT(refusal(sites + "[[joins]]\npath = 'register.csv'\n"), HasSubstr("add key ="));
    EXPECT_THAT(refusal(sites + "keep = ['yeer']\n" + register_join), HasSubstr("Did you mean 'year'?"));
    EXPECT_THAT(refusal(sites + register_join + register_join), HasSubstr("'register' is taken"));
    EXPECT_THAT(refusal(sites + register_join + "order = ['a']\n"), HasSubstr("highest"));
    EXPECT_THAT(screen(sites + "columns = { height = 'roof' }\n" + register_join, {}, 3)[0].text("message"),
                HasSubstr("height (column 'roof' of joins.register)"));
    write("job.toml", sites + register_join);
    EXPECT_THAT(program({"run", "job.toml", "--output", "register.csv", "--overwrite"}).log,
                HasSubstr("one of the job's inputs"));
}

} // namespace
} // namespace sitehazard::testing
