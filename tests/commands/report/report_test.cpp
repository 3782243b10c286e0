#include "base/error.hpp"
#include "report/district/tiles.hpp"
#include "support/workspace.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

class ReportCommand : public Workspace {};

TEST_F(ReportCommand, RefusesWhatIsNotAResultAndKeepsWhatIsThere) {
    write("sites.csv", "longitude,latitude\n175,-40\n");
    write("out.csv", "site_id,status\n1,failed\n");
    write("kept.html", "mine");
    EXPECT_THAT(program({"report", "sites.csv", "--html", "a.html"}).log, HasSubstr("sites.csv"));
    EXPECT_EQ(program({"report", "absent.gpkg", "--html", "a.html"}).code, 2);
    EXPECT_EQ(program({"report", "out.csv", "--html", "kept.html"}).code, 2);
    EXPECT_EQ(program({"report", "out.csv", "--html", "out.csv", "--overwrite"}).code, 2);
    EXPECT_EQ(read_file(path("kept.html")), "mine");
    EXPECT_THAT(files(), ElementsAre("kept.html", "log", "out.csv", "sites.csv"));
    EXPECT_EQ(program({"report", "out.csv", "--html", "kept.html", "--overwrite"}).code, 0);
    EXPECT_THAT(read_file(path("kept.html")), HasSubstr("0 ok, 0 partial, 1 failed"));
}

TEST_F(ReportCommand, WritesBothListsWholeAsATableOrALayer) {
    std::string text = "site_id,status,flags,longitude,latitude,wind_zone,vsit_max,address,rank\n"
                       "soft,partial,soil_assumed,175,-40,Low,30,=2 Soft Street,first\ncalm,ok,,175,-40,Low,30,,\n";
    for (int i = 1; i <= 700; ++i) {
        text += fmt::format("{0},ok,,175.5,-40,Specific design,{1},{0} Long Road,\n", i, 56 + i * 0.01);
    }
    write("out.csv", text);
    const Outcome outcome = program({"report", "out.csv", "--list", "list.gpkg"});
    EXPECT_THAT(outcome.log, HasSubstr("700 sites for an engineer, and 1 for better data"));
    const std::vector<Row> rows = read_table(path("list.gpkg")).rows;
    ASSERT_EQ(rows.size(), 701U);
    EXPECT_EQ(rows[0].text("label"), "700 Long Road");
    EXPECT_EQ(rows[0].wkt, "POINT (175.5 -40)");
    EXPECT_EQ(rows[699]["rank"], 700);
    EXPECT_THAT(rows[699].text("reasons"), HasSubstr("specific design"));
    EXPECT_EQ(rows[700].text("list"), "data");
    EXPECT_EQ(rows[700]["rank"], 1);
    EXPECT_EQ(rows[700].text("input_rank"), "first");
    EXPECT_THAT(rows[700].text("remedy"), HasSubstr("Give soil_class"));

    EXPECT_EQ(program({"report", "out.csv", "--list", "list.csv", "--html", "page.html"}).code, 0);
    EXPECT_THAT(read_file(path("list.csv")), HasSubstr("data,1,soft,'=2 Soft Street,"));
    EXPECT_EQ(program({"report", "out.csv", "--list", "list.csv"}).code, 2);
    EXPECT_EQ(program({"report", "out.csv", "--list", "out.csv", "--overwrite"}).code, 2);
    EXPECT_EQ(read_file(path("out.csv")), text);

    write("calm.csv", "site_id,status,longitude,latitude\ncalm,ok,175,-40\n");
    EXPECT_EQ(program({"report", "calm.csv", "--list", "none.gpkg"}).code, 0);
    EXPECT_THAT(read_table(path("none.gpkg")).rows, ::testing::IsEmpty());
}

TEST_F(ReportCommand, NothingMadeFromAResultReplacesTheInputsOfItsJob) {
    const std::string sites = "id,longitude,latitude\na,175,-40\n";
    write("sites.csv", sites);
    write("job.toml", "[sites]\npath = 'sites.csv'\n[defaults]\nmt = 1\n");
    ASSERT_EQ(program({"run", "job.toml", "--output", "out.csv"}).code, 0);
    for (std::vector<std::string> command : {std::vector<std::string>{"report", "out.csv", "--list"},
                                             {"export", "out.csv", "--output"},
                                             {"diff", "out.csv", "out.csv", "--output"}}) {
        command.insert(command.end(), {"sites.csv", "--overwrite"});
        EXPECT_THAT(program(command).log, HasSubstr("one of the job's inputs")) << command.front();
        EXPECT_EQ(read_file(path("sites.csv")), sites);
    }
}

TEST_F(ReportCommand, RefusesOptionsThatCannotWorkAndWritesNothing) {
    write("out.csv", "site_id,status\n1,failed\n");
    const auto refused = [this](std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"report", "out.csv"});
        const Outcome outcome = program(arguments);
        EXPECT_EQ(outcome.code, 2) << outcome.log;
        return outcome.log;
    };
    const std::string tiles = "http://127.0.0.1/{z}/{x}/{y}.png";
    EXPECT_THAT(refused({}), AllOf(HasSubstr("--html"), HasSubstr("--list")));
    EXPECT_THAT(refused({"--list", "a.csv", "--tiles", tiles}), HasSubstr("is for the page"));
    EXPECT_THAT(refused({"--html", "a.html", "--tiles", tiles}), HasSubstr("--tile-credit"));
    EXPECT_THAT(refused({"--html", "a.html", "--job", "absent.toml"}), HasSubstr("absent.toml"));
    EXPECT_THAT(refused({"--html", "a.html", "--list", "a.docx"}), HasSubstr("a.docx"));
    EXPECT_THAT(files(), ElementsAre("log", "out.csv"));
    for (const char* address : {"tiles/{z}/{x}/{y}.png", "http://127.0.0.1/{z}/{x}.png", "http://{s}/{z}/{x}/{y}",
                                "http://127.0.0.1; script-src */{z}/{x}/{y}", "http://127.0.0.1/{z}/{x}/{y}{r}"}) {
        EXPECT_THROW(TileService(address, "Example"), JobError) << address;
    }
    EXPECT_EQ(TileService("http://127.0.0.1:8000/{z}/{x}/{-y}?key=1", "Example").origin(), "http://127.0.0.1:8000");
}

} // namespace
} // namespace sitehazard::testing
