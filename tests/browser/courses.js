// The built-in courses, and what a student does in each step of the lesson.
import { readFileSync } from "node:fs";

const read = (name) => JSON.parse(readFileSync(`assets/courses/${name}.json`, "utf8")).steps;
export const LESSON = read("lesson");
export const PUZZLES = read("puzzles");

/** The server or user with this id. */
export const item = ({ servers, users }, id) => [...servers, ...users].find((entry) => entry.id === id);

/** Drags, as in "u1 s2, u4 s1". */
export const placings = (scenario, moves) => moves.split(", ").map((move) => ({ drag: move.split(" ").map((id) => item(scenario, id)) }));

function exampleMove({ scenario, example }) {
  const [[id, [lat, lon]]] = Object.entries(example.servers ?? example.users);
  return [{ drag: [item(scenario, id), { lat, lon }] }];
}

const presses = (...labels) => labels.map((press) => ({ press }));

/** Puts each user on a server at each of these steps of a day. */
export const plannings = (server, users, steps) => users.flatMap((user) => steps.map((step) => ({ choose: [`${user} at step ${step}`, server] })));

/** Does one of the actions that the functions here give. */
export function act(app, { drag, press, choose }) {
  if (choose) return app.field(choose[0]).selectOption(choose[1]);
  return drag ? app.drag(...drag) : app.button(press).or(app.field(press)).click();
}

const PLAYS = {
  edge: [exampleMove, "Nobody waits"],
  coverage: [exampleMove, "s2 serves u1"],
  capacity: ["u1 s1, u4 s1, u5 s1", "s1 is full with 3 users: it has run out of bandwidth"],
  "most-users": ["u2 s2, u4 s1", "All 5 users are served"],
  "fewest-servers": ["u3 s1, u4 s3", "6 users on 2 servers"],
  order: [exampleMove, "It hires s2"],
  greedy: [() => presses(...Array(6).fill("Place the next user")), "Greedy ends with 4 users on 1 server. Left to the cloud: 2 users."],
  "beat-greedy": ["u1 s2, u2 s3, u5 s1, u6 s1", "6 users on 3 servers"],
  ilp: [() => presses(...[1, 2, 3, 4, 5, 6].map((user) => `x for u${user} on s${user <= 3 ? 1 : 3}`)), "6 users on 2 servers"],
  relaxation: [() => presses("Allow fractions"), "The parts add up to 1."],
  tree: [() => presses("Solve the next node", "Solve the next node", "Show me"), "the optimum is proved: 4 users on 2 servers"],
  paper: [() => presses("Optimal"), "your browser proved it in"],
  figure: [() => presses("Run the experiment"), "The more users there are"],
  nearest: ["u1 s2, u2 s2, u3 s3, u4 s3", "that took 3 servers in place of one"],
  farthest: ["u1 s2, u2 s1", "The longest fell to 349 m"],
  day: [() => presses("Play"), "with 4 handovers the total is 16"],
  hindsight: [() => plannings("s4", ["u1", "u2"], [0, 1, 2, 3]), "Your total is 12, and Replan’s 16"],
};

/** The drags and presses that do a step, and words that it must then show. */
export function playOf(step) {
  const [moves, result] = PLAYS[step.id];
  return { actions: typeof moves === "string" ? placings(step.scenario, moves) : moves(step), result };
}
