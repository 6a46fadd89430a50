// Steps through one loop of a drive's animation, and puts its verdict in the picture's title.
"use strict";

const svg = document.documentElement;
const STEPS = 200;

function expect(holds, claim) {
    if (!holds) {
        throw new Error(claim);
    }
}

function shown(selector) {
    return [...svg.querySelectorAll(selector)].filter(
        (element) => getComputedStyle(element).visibility === "visible");
}

function poseOf(selector) {
    const matrix = svg.querySelector(selector).getCTM();
    return {x: matrix.e, y: matrix.f, heading: Math.atan2(matrix.b, matrix.a)};
}

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const isAt = (a, b) => distance(a, b) < 0.1 && Math.abs(a.heading - b.heading) < 0.01;

function frameAt(seconds) {
    svg.setCurrentTime(seconds);
    return {
        robot: poseOf(".robot path"),
        range: poseOf(".range"),
        perceived: shown(".found path").length,
        plans: shown(".plans path").length,
        driven: shown(".path path").length,
    };
}

function play() {
    expect(!svg.animationsPaused(), "it plays by itself");
    svg.pauseAnimations();
    const loop = svg.querySelector("animateTransform").getSimpleDuration();
    const frames = Array.from({length: STEPS}, (_, i) => frameAt(loop * i / STEPS));
    const [first, last] = [frames[0], frames[STEPS - 1]];
    const [start, goal] = [poseOf(".start path"), poseOf(".goal path")];
    const box = svg.querySelector(".map path");

    expect(isAt(first.robot, start) && isAt(last.robot, goal),
        `it goes from start to goal: ${JSON.stringify([first.robot, start, last.robot, goal])}`);
    expect(first.perceived === 0 && last.perceived > 3, "it perceives the box by and by");
    expect(first.driven === 0 && last.driven > 10 && last.plans === 0, "the path grows");
    frames.slice(1).forEach((frame, i) => {
        const before = frames[i];
        expect(distance(frame.robot, before.robot) < distance(start, goal) / 40, "it never jumps");
        expect(distance(frame.robot, frame.range) < 0.1, "its range goes with it");
        expect(frame.perceived >= before.perceived && frame.driven >= before.driven,
            "what has appeared stays");
        expect(frame.plans === 1 || distance(frame.robot, goal) < 0.1, "it shows one plan at once");
        // Between key frames the robot moves along a chord, which may cut a corner a little.
        expect(![[-3, -3], [-3, 3], [3, -3], [3, 3]].every(([x, y]) => box.isPointInFill(
            new DOMPoint(frame.robot.x + x, frame.robot.y + y))), "it keeps out of the box");
    });
    expect(isAt(frameAt(loop).robot, start), "it begins again");
}

function judge() {
    let verdict = "played well";
    try {
        play();
    } catch (error) {
        verdict = `it is not so that ${error.message}`;
    }
    svg.querySelector("title").textContent = verdict;
}

// The animation begins only once the picture has loaded.
window.addEventListener("load", () => setTimeout(judge, 100));
