#include "base/text.hpp"
#include "gis/raster/picture.hpp"
#include "model/run/run_record.hpp"
#include "report/ridge_town.hpp"

#include <cstdlib>
#include <filesystem>
#include <sstream>

namespace sitehazard::testing {
namespace {

/// Poppler reads the statements back.
class Statement : public RidgeTown {
protected:
    /// What one of Poppler's programs prints, with each run of spaces as one.
    std::string poppler(const std::string& command) const {
        EXPECT_EQ(std::system(fmt::format("cd '{}' && {} >poppler.txt 2>&1", path(""), command).c_str()), 0) << command;
        std::string text = read_file(path("poppler.txt"));
        replace_all(text, "\u00a0", " ");
        std::istringstream words(text);
        std::string joined;
        for (std::string word; words >> word;) {
            append_item(joined, word, " ");
        }
        return joined;
    }

    /// The text of a file that must be one A4 page. Nothing that lies off the page is read.
    std::string text_of(const std::string& file) const {
        EXPECT_THAT(poppler("pdfinfo " + file),
                    AllOf(HasSubstr("Pages: 1 "), HasSubstr("(A4)"), Not(HasSubstr("Error"))));
        return poppler("pdftotext -raw -x 20 -y 20 -W 555 -H 802 " + file + " -");
    }

    std::string statement(const std::string& id, std::vector<std::string> more = {}, int code = 0) {
        more.insert(more.begin(), {"site", "job.toml", "--id", id, "--pdf", "out.pdf", "--overwrite"});
        last_log = printed(more, code);
        return text_of("out.pdf");
    }

    void add_to_job(const std::string& more) const { write("job.toml", read_file(path("job.toml")) + more); }

    std::string hazard_map(const std::string& name, const std::string& title, double east) const {
        FeatureFile(path(name + ".gpkg"), 2193, {}).add(box_wkt(home + crest + Point{east, 0}, 30, 100));
        return fmt::format("[[joins]]\nname = '{0}'\ntitle = '{1}'\npath = '{0}.gpkg'\nshare = true\n", name, title);
    }

    void write_logo(const std::string& name, const std::string& driver) const {
        write_raster(path("logo.tif"), {.box = {{0, 0}, {80, 40}}, .cell = 1, .type = "Byte", .declare_nodata = false},
                     [](Point p) { return p.x < 40 ? 0.0 : 200.0; });
        poppler(fmt::format("gdal_translate -q -of {} logo.tif {}", driver, name));
    }
};

TEST_F(Statement, SaysWhatAnApplicantNeedsOnOnePage) {
    write_job("[report]\norganisation = 'Kāpiti Example Council'\ntitle = 'Wind zones'\nwording = 'Tēnā koe & <b>'\n");
    add_to_job(hazard_map("flood", "1 % flood", 15) + hazard_map("slip", "Landslide", 400));
    const std::string text = statement("top", {"--author", "A. Engineer", "--date", "2027-03-01"});
    // 45 m/s, M_z,cat of 0.91 or more, and M_h = 1 + 60 / (3.5 (5 + 43.2)) = 1.36 on the crest: over 55 m/s.
    for (const char* expected : {"Kāpiti Example Council",
                                 "Wind zones",
                                 "Tēnā koe & <b>",
                                 "1 Ridge Road",
                                 "Site top",
                                 "1 March 2027",
                                 "Specific design",
                                 "strongest is from the west",
                                 "Class C: shallow soil",
                                 "The hazard factor Z is 0.3.",
                                 "1 % flood:",
                                 "50 % of the parcel",
                                 "Not mapped here: Landslide",
                                 "Slope of the ground",
                                 "roof height of 5 m",
                                 "AS/NZS 1170.2:2021",
                                 "the calculated speed",
                                 "nobody has checked them",
                                 "Given, not mapped. Wind region NZ2",
                                 "Synthetic <parcels>",
                                 "A. Engineer",
                                 "Signature",
                                 "Contours every"}) {
        EXPECT_THAT(text, HasSubstr(expected));
    }
    EXPECT_THAT(text, AllOf(Not(HasSubstr("_")), Not(HasSubstr("WHAT IF"))));
    EXPECT_THAT(statement("top", {"--set", "height=10", "--set", "ms=0.9"}),
                AllOf(HasSubstr("roof height of 10 m"), HasSubstr("multiplier 0.9")));
}

TEST_F(Statement, PrintsEveryOtherHazardInPlainWords) {
    const Point shore = home + crest + Point{-280, 0};
    FeatureFile(path("faults.gpkg"), 2193, {"$name"})
        .add(fmt::format("LINESTRING({0} {1},{0} {2})", shore.x + 2000, shore.y - 5000, shore.y + 5000), {"Ōhāriu"});
    FeatureFile(path("councils.gpkg"), 2193, {"$zone"}).add(box_wkt(home, 4000, 4000), {"Wellington City"});
    FeatureFile(path("liquefaction.gpkg"), 2193, {"$Liq_Cat"}).add(box_wkt(shore, 100, 100), {"High"});
    write_job("coast_distance = 20\n[layers.active_faults]\npath = 'faults.gpkg'\nfield = 'name'\n"
              "[layers.climate_zones]\npath = 'councils.gpkg'\n"
              "[[joins]]\nname = 'liquefaction'\ntitle = 'Liquefaction map'\npath = 'liquefaction.gpkg'\n");
    const std::string text = statement("shore");
    for (const char* expected : {"D: high, by the sea", "How corrosive the air is", "20 m from the sea", "Climate zone",
                                 "Zone 3", "insulation", "Ōhāriu, 2.0 km E", "Liquefaction map: High",
                                 "not \"good ground\"", "Ground snow load", "Slope of the ground"}) {
        EXPECT_THAT(text, HasSubstr(expected));
    }
    EXPECT_THAT(text,
                AllOf(Not(HasSubstr("_")), Not(HasSubstr("Corrosivity")), Not(HasSubstr("liquefaction category"))));
    printed({"site", "job.toml", "--at", fmt::format("{},{}", shore.x, shore.y), "--pdf", "point.pdf"});
    EXPECT_THAT(text_of("point.pdf"), HasSubstr("Liquefaction map: High"));
}

TEST_F(Statement, OfAnAustralianPointHasThatCountrysClasses) {
    write("job.toml", "[defaults]\ntc = 2\nmt = 1\nheight = 10\ncoast_distance = 600\n");
    printed({"site", "job.toml", "--at", "151.2,-33.87", "--pdf", "out.pdf"});
    // Sydney: 45 m/s with every multiplier 1, Z = 0.08, and within a kilometre of surf.
    EXPECT_THAT(text_of("out.pdf"),
                AllOf(HasSubstr("Wind class"), HasSubstr("N3"), HasSubstr("45.0 m/s (162 km/h)"), HasSubstr("0.08"),
                      HasSubstr("C4: high"), Not(HasSubstr("NZS 3604")), Not(HasSubstr("_"))));
}

// At Alice Springs V_500 is 45 m/s. M_z at 10 m is 1 in region A0 of 2021, and 0.83 in 2011, where M_d is 0.95.
TEST_F(Statement, NamesTheOtherEditionsClassByTheSpeedWhateverIsPublished) {
    for (const char* more : {"", "[standards]\nzone_method = 'table'\n", "[overrides]\nwind_class = 'N5'\n"}) {
        write("job.toml", std::string("[defaults]\ntc = 3\nmt = 1\nheight = 10\n") + more);
        EXPECT_THAT(printed({"site", "job.toml", "--at", "133.88,-23.7", "--json"}),
                    HasSubstr("m/s, which is class N2 and not N3"))
            << more;
    }
}

TEST_F(Statement, SaysThatADefaultSoilClassIsUntested) {
    write("job.toml", "[defaults]\ntc = 2\nmt = 1\nsoil_class = 'D'\n");
    printed({"site", "job.toml", "--at", "174.8,-41.2", "--pdf", "default.pdf"});
    EXPECT_THAT(text_of("default.pdf"), AllOf(HasSubstr("Class D"), HasSubstr("No test of the ground")));
    printed({"site", "job.toml", "--at", "174.8,-41.2", "--set", "soil_class=D", "--pdf", "given.pdf"});
    EXPECT_THAT(text_of("given.pdf"), Not(HasSubstr("No test of the ground")));
}

TEST_F(Statement, ClaimsOnlyTheChecksThatAreRecorded) {
    printed({"tables", "--export", "own"});
    write_job("[standards]\ntables = 'own'\n");
    EXPECT_THAT(statement("flat"), HasSubstr("records no check"));
    write("own/checks.csv", "table,checked_by,checked_on\nwind/nzs3604_zones.csv,A. Engineer,2020-03-01\n");
    EXPECT_THAT(statement("flat"),
                AllOf(HasSubstr("1 is recorded as checked by A. Engineer"), HasSubstr("the rest are unchecked")));
}

TEST_F(Statement, ShowsADeterminationBesideWhatItReplaced) {
    write_job("[layers.determinations]\npath = 'determinations.gpkg'\n");
    printed({"determine", "job.toml", "--id", "top", "--set", "wind_zone=Extra high", "--set", "soil_class=D",
             "--author", "A. Engineer", "--reference", "RC-12", "--date", "2020-03-01"});
    EXPECT_THAT(statement("top"),
                AllOf(HasSubstr("RC-12, by A. Engineer, 1 March 2020"),
                      HasSubstr("Extra high, in place of Specific design"),
                      HasSubstr("subsoil class to D, in place of C"), HasSubstr("comes from the determination")));
    EXPECT_THAT(statement("flat"), Not(HasSubstr("RC-12")));
}

TEST_F(Statement, CitesARunOnlyOfTheSameJobAndData) {
    write_job("[output]\npath = 'result.csv'\n");
    const auto uncited = HasSubstr("not taken from a dated district result");
    EXPECT_THAT(statement("flat"), uncited);
    printed({"run", "job.toml"}, 3);
    const std::string id = RunRecord::parse(read_file(path("result.csv.run.json"))).value_or(RunRecord()).run_id;
    ASSERT_NE(id, "");
    add_to_job("[report]\nwording = 'New words change no result.'\n");
    EXPECT_THAT(statement("flat"), HasSubstr(id));
    EXPECT_THAT(statement("flat", {"--set", "height=6"}), AllOf(uncited, Not(HasSubstr(id))));
    EXPECT_THAT(last_log, HasSubstr("cites no run"));

    std::filesystem::rename(path("result.csv.run.json"), path("moved.csv.run.json"));
    std::filesystem::rename(path("result.csv"), path("moved.csv"));
    EXPECT_THAT(statement("flat", {"--result", "moved.csv"}), HasSubstr(id));
    (void)level_ground();
    EXPECT_THAT(statement("flat", {"--result", "moved.csv"}), AllOf(uncited, Not(HasSubstr(id))));
}

TEST_F(Statement, KeepsToOnePageAndLosesNoHazardOrCaution) {
    std::string wording;
    for (int i = 0; i < 4000; ++i) {
        wording += fmt::format("Clause {}.{}", i, i % 500 == 499 ? '\n' : ' ');
    }
    std::string job = "[report]\nwording = '''" + wording + "'''\n";
    write("sites.csv", "id,lon,lat\na,175.3,-39.9\n");
    write("map.csv", "WKT\n\"POLYGON((175 -40,176 -40,176 -39,175 -39,175 -40))\"\n");
    constexpr int maps = 70;
    for (int i = 0; i < maps; ++i) {
        job += fmt::format("[[joins]]\nname = 'm{0}'\ntitle = 'Peril{0}'\npath = 'map.csv'\ncrs = 'EPSG:4326'\n", i);
    }
    write("job.toml", job + "[sites]\npath = 'sites.csv'\n");
    const std::string text = statement("a");
    for (int i = 0; i < maps; ++i) {
        EXPECT_THAT(text, HasSubstr(fmt::format("Peril{}:", i)));
    }
    EXPECT_THAT(text, AllOf(HasSubstr("No ground levels."), HasSubstr("Soil not mapped."), HasSubstr("Clause 200."),
                            HasSubstr("Cut short to fit the page"), HasSubstr("Made with sitehazard")));
    EXPECT_THAT(last_log, HasSubstr("report.wording does not fit"));
}

TEST_F(Statement, AFilterGivesAFolderOfThem) {
    write_job();
    EXPECT_THAT(printed({"site", "job.toml", "--where", "lot <> 'flat'", "--pdf", "all", "--threads", "3"}, 3),
                HasSubstr("4 statements"));
    EXPECT_THAT(text_of("all/site-shore.pdf"), AllOf(HasSubstr("2 Beach Street"), HasSubstr("Blue: water")));
    EXPECT_THAT(text_of("all/site-bad.pdf"), AllOf(HasSubstr("No result can be given"), Not(HasSubstr("Wind zone"))));
    EXPECT_THAT(text_of("all/site-_*.pdf"), HasSubstr(markup_address));
    EXPECT_THAT(printed({"site", "job.toml", "--id", "top", "--pdf", "all/site-top.pdf"}, 2), HasSubstr("--overwrite"));
    EXPECT_THAT(printed({"site", "job.toml", "--id", "top", "--pdf", "top.html"}, 2), HasSubstr("is a PDF"));
}

TEST_F(Statement, PrintsALogoOrSaysWhyNot) {
    write_job("[report]\nlogo = 'logo'\n");
    for (const char* driver : {"PNG", "JPEG"}) {
        write_logo("logo", driver);
        const Bitmap halved = read_picture(path("logo"), 50, 50);
        EXPECT_EQ(halved.width, 40);
        EXPECT_EQ(halved.pixels.front(), 0xff000000);
        EXPECT_EQ(halved.pixels.back(), 0xffc8c8c8);
        statement("top");
        EXPECT_THAT(poppler("pdfimages -list out.pdf"), HasSubstr("image 80 40"));
    }
    poppler("gdal_translate -q -of PNG -a_nodata 200 logo.tif logo");
    EXPECT_EQ(read_picture(path("logo"), 80, 40).pixels.back(), 0); // clear
    write("logo", "<svg/>");
    EXPECT_THAT(printed({"site", "job.toml", "--id", "top", "--pdf", "new.pdf"}, 2),
                AllOf(HasSubstr("report.logo"), HasSubstr("PNG or JPEG")));
    EXPECT_FALSE(std::filesystem::exists(path("new.pdf")));
}

class SiteByAddress : public Workspace {};

TEST_F(SiteByAddress, IsTakenOnlyIfItIsCertain) {
    write("sites.csv", "id,lon,lat,number,street\nx,175.3,-39.9,139,St Gerard's Way\nx,175.4,-39.9,9,St Gerard's Way\n"
                       "c,175.3,-39.9,1/4,Māhoe Street\nd,175.3,-39.9,2/4,Māhoe Street\n");
    write("job.toml", "[sites]\npath = 'sites.csv'\nid = 'id'\nlabel = ['number', 'street']\n");
    const auto find = [this](const std::string& text, int code) {
        const Outcome outcome = program({"site", "job.toml", "--find", text});
        EXPECT_EQ(outcome.code, code) << text << ": " << outcome.log;
        return outcome.log;
    };
    EXPECT_THAT(find("9 saint gerards way", 0), AllOf(HasSubstr("175.400000"), Not(HasSubstr("139 St"))));
    EXPECT_THAT(find("4 Mahoe St", 2), AllOf(HasSubstr("'1/4 Māhoe Street'  --id 'c'"), HasSubstr("--id 'd'")));
    EXPECT_THAT(find("2/4 Mahoa St", 2), HasSubstr("'2/4 Māhoe Street'"));
    EXPECT_THAT(find("39 St Gerard's Way", 2), HasSubstr("none of the 4 sites"));
    EXPECT_THAT(find(std::string(300, 'a'), 2), HasSubstr("up to 200"));
}

} // namespace
} // namespace sitehazard::testing
