// MOTIS's own client, against the demo town.

import assert from "node:assert/strict";
import { test } from "node:test";

import { geocode, plan } from "@motis-project/motis-client";

import { FROM, TIME, TO, serve } from "./harness.js";

const { url: baseUrl } = await serve("--demo");
const call = (query, more) => plan({ baseUrl, query: { fromPlace: FROM, toPlace: TO, time: TIME, ...query }, ...more });
const ask = async (query, more) => (await call(query, { throwOnError: true, ...more })).data;
const ours = async (query) => (await fetch(`${baseUrl}/v1/plan?${new URLSearchParams({ from: FROM, to: TO, ...query })}`)).json();
const modes = (itineraries) => new Set(itineraries.flatMap(({ legs }) => legs.map((leg) => leg.mode)));
const spans = (itineraries) => itineraries.map((it) => `${it.startTime} ${it.endTime}`);

function decode({ points, precision }) {
  const numbers = points.match(/[_-~]*[?-^]/g).map((group) => {
    const bits = [...group].reduceRight((sum, letter) => sum * 32 + ((letter.charCodeAt(0) - 63) % 32), 0);
    return bits % 2 ? -(bits + 1) / 2 : bits / 2;
  });
  const at = [0, 0];
  return numbers.map((change, index) => (at[index % 2] += change) / 10 ** precision);
}

test("itineraries have a ride, and agree with our own planner", async () => {
  const { itineraries, direct, ignoredParameters } = await ask({});
  assert.ok(itineraries.length >= 5);
  assert.ok(itineraries.every(({ legs, transfers }) => legs.filter((leg) => leg.tripId).length === transfers + 1));
  assert.deepEqual([direct, ignoredParameters], [[], []]);

  const { journeys: [best] } = await ours({ depart: TIME, template: "W(PW)+", max_walk: 15 });
  const same = itineraries.find((it) => it.startTime === best.depart && it.endTime === best.arrive);
  const [{ legGeometry }, expected] = [same.legs[0], best.legs[0].geometry.flatMap(([lon, lat]) => [lat, lon])];
  assert.deepEqual([legGeometry.precision, legGeometry.length], [6, expected.length / 2]);
  decode(legGeometry).forEach((degrees, index) => assert.ok(Math.abs(degrees - expected[index]) < 6e-7));
});

for (const arriveBy of [false, true]) {
  test(`pages leave no gap and repeat nothing, with arriveBy=${arriveBy}`, async () => {
    const query = { arriveBy, numItineraries: 3, searchWindow: 60 };
    const middle = await ask(query);
    const earlier = await ask({ ...query, pageCursor: middle.previousPageCursor });
    const later = await ask({ ...query, pageCursor: middle.nextPageCursor });
    const key = (it) => Date.parse(arriveBy ? it.endTime : it.startTime);
    assert.ok(middle.itineraries.every((it) => (arriveBy ? key(it) <= Date.parse(TIME) : key(it) >= Date.parse(TIME))));
    const paged = [earlier, middle, later].flatMap((page) => page.itineraries);
    assert.ok(paged.length >= 9);

    const [first, last] = [Math.min(...paged.map(key)), Math.max(...paged.map(key))];
    const time = new Date(arriveBy ? last : first).toISOString();
    const whole = await ask({ arriveBy, time, numItineraries: 0, searchWindow: (last - first) / 1000 + 1 });
    assert.deepEqual(spans(paged).sort(), spans(whole.itineraries).sort());
  });
}

test("modes and limits are honoured", async () => {
  const roomy = { maxPreTransitTime: 1800, maxPostTransitTime: 1800 };
  assert.deepEqual(modes((await ask({ ...roomy, transitModes: ["SUBWAY"] })).itineraries), new Set(["WALK", "SUBWAY"]));
  assert.deepEqual((await ask({ transitModes: [""] })).itineraries, []);
  for (const [mode, first] of [["BIKE", "BIKE"], ["CAR_PARKING", "CAR"], ["CAR", "CAR"], ["ODM", "ODM"]]) {
    const { itineraries } = await ask({ preTransitModes: [mode] });
    assert.deepEqual(new Set(itineraries.map(({ legs }) => legs[0].mode)), new Set([first]), mode);
  }
  assert.ok(modes((await ask({ postTransitModes: ["RENTAL"] })).itineraries).has("RENTAL"));
  assert.deepEqual(new Set((await ask({ ...roomy, maxTransfers: 0 })).itineraries.map((it) => it.transfers)), new Set([0]));

  const longestFirstWalk = async (query) => Math.max(...(await ask(query)).itineraries.map(({ legs }) => legs[0].duration));
  const limit = (await longestFirstWalk({})) - 1;
  assert.ok((await longestFirstWalk({ maxPreTransitTime: limit })) <= limit);
  const stuck = await ask({ maxPreTransitTime: 1, maxPostTransitTime: 1 });
  assert.deepEqual(stuck.itineraries, []);
  assert.match(stuck.warnings[0], /maxPreTransitTime/);
});

test("lists may have commas, as MOTIS's own page sends them", async () => {
  const querySerializer = { array: { explode: false, style: "form" } };
  const { direct } = await ask({ directModes: ["WALK", "BIKE", "CAR"], maxDirectTime: 7200 }, { querySerializer });
  assert.deepEqual(direct.map(({ legs }) => legs[0].mode), ["CAR", "BIKE", "WALK"]);
});

test("a wheelchair gets our wheelchair's journey", async () => {
  const { direct: [found] } = await ask({ pedestrianProfile: "WHEELCHAIR", pedestrianSpeed: 1, maxDirectTime: 20_000 });
  const { journeys: [expected] } = await ours({ depart: TIME, template: "walk", wheelchair: true, walk_speed: 3.6 });
  assert.equal(found.duration, expected.duration_s);
});

test("a template replaces the modes, and what is not honoured is named", async () => {
  const reply = await ask({ template: "XW(UW)+", withFares: true, transitModes: ["BUS"], directModes: ["FLEX"] });
  assert.deepEqual(reply.ignoredParameters.sort(), ["directModes=FLEX", "transitModes", "withFares"]);
  assert.ok(reply.itineraries.length > 0);
  assert.ok(reply.itineraries.every(({ legs }) => legs[0].mode === "ODM"));
});

test("the ids of the geocoder and of legs are places", async () => {
  const { data: [found] } = await geocode({ baseUrl, query: { text: "kiln" }, throwOnError: true });
  assert.deepEqual([found.type, found.name], ["STOP", "Kiln End"]);
  const { from, itineraries } = await ask({ fromPlace: found.id });
  assert.equal(from.name, "Kiln End");
  const { to } = itineraries[0].legs.find((leg) => leg.tripId);
  assert.equal((await ask({ fromPlace: `${FROM},0`, toPlace: to.stopId })).to.stopId, to.stopId);
});

test("an error names MOTIS's parameter", async () => {
  for (const query of [{ toPlace: "Nowhere" }, { time: "soon" }, { pageCursor: "3" }, { maxTransfers: -1 }]) {
    const { response, error } = await call(query);
    assert.deepEqual([response.status, error.parameter], [400, Object.keys(query)[0]]);
  }
});
