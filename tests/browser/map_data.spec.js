// Shapefiles, projections, repeated rows and UTF-16, through the page's dialog.
import fs from "node:fs";
import { EXAMPLE, expect, test } from "./fixtures.js";

const inUtf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test("the parts of a shapefile are picked together, and converted as on the command line", async ({ app, page }) => {
  await app.open();
  const parts = ["dbf", "shp", "prj", "cpg"].map((ending) => [`halls.${ending}`, fs.readFileSync(`tests/fixtures/shapefile/halls.${ending}`)]);
  await app.pick({ ...Object.fromEntries(parts), "halls.shx": "an index" });
  await expect(page.getByTestId("import-file")).toContainText(/2 servers.*Converted from British_National_Grid/);
  await app.button("Open").click();
  await app.shows("0 of 0", "0 of 2");
  expect((await app.scenario()).servers[0]).toMatchObject({ id: "Südtor", lat: expect.closeTo(52.2, 4), lon: expect.closeTo(0.12, 4) });
});

test("a table in a national grid takes its code, and antennas merge into masts", async ({ app, page }) => {
  await app.open();
  await app.pick({ "sites.csv": "x,y,radius\n544900,257900,100\n544900,257900,300\n545600,259000,100" });
  await app.enter("EPSG code", "27700");
  await expect(page.getByTestId("import-file")).toContainText(/3 servers.*only 2 distinct positions/);
  await app.button("Merge these rows").click();
  await expect(page.getByTestId("import-file")).toContainText("2 servers");
  await app.button("Open").click();
  await app.shows("0 of 0", "0 of 2");
  expect((await app.scenario()).servers[0]).toMatchObject({ lat: expect.closeTo(52.2, 2), radius_m: 300 });
});

test("a JSON file with both lists gives servers and users", async ({ app, page }) => {
  await app.open();
  await app.pick({ "both.json": JSON.stringify({ edge_servers: [{ lat: 1, lon: 1 }], devices: [{ lat: 1, lon: 1 }, { lat: 1, lon: 1.001 }] }) });
  await expect(page.getByTestId("import-file")).toHaveCount(2);
  await app.button("Open").click();
  await app.shows("2 of 2", "1 of 1");
});

test("an old workbook is read, and a format that is not is named", async ({ app, page }) => {
  await app.open();
  await app.pick({ "sites.mat": "MATLAB 5.0 MAT-file\0" });
  await expect(app.notice).toContainText("is a MATLAB file");
  await app.pick({ "sites.xls": fs.readFileSync("tests/fixtures/workbook.xls") });
  await expect(page.getByTestId("import-file")).toContainText("2 servers");
});

test("a scenario, an allocation and an algorithm may be UTF-16", async ({ app }) => {
  await app.open();
  await app.pick({ "example.json": inUtf16(JSON.stringify(EXAMPLE)) });
  await app.shows("11 of 11", "3 of 4");
  await app.pick({ "mine.csv": inUtf16(`user,server\n${EXAMPLE.users.map(({ id }, index) => `${id},${index ? "" : "s1"}`).join("\n")}`) });
  await app.shows("1 of 11", "1 of 4");
  await app.pick({ "mine.js": inUtf16("// größer") });
  await expect(app.field("Your algorithm’s code")).toHaveValue("// größer");
});

test("tiles say which site asks, whatever the host's referrer policy", async ({ app, site }) => {
  Object.assign(app, { mayUseMock: true, expectsFailedRequests: true });
  const referrers = [];
  site.route = (_request, response) => void response.setHeader("referrer-policy", "no-referrer");
  site.mock = (request, response) => (referrers.push(request.headers.referer), response.writeHead(404).end());
  await app.open();
  await app.panel("Map layers");
  await app.field("Map tiles").check();
  await expect.poll(() => referrers[0]).toBe(`${site.origin}/`);
});
