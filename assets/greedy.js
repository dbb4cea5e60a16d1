// Returns a server's index, or -1 for the cloud, for each user.
// To split a crowd, give a list of [server, people] instead.
/** @param {Problem} problem */
function allocate({ servers, users, budget }) {
  const left = servers.map((server) => [...server.capacity]);
  const room = servers.map((server) => sum(server.capacity));
  const toPay = servers.map((server) => server.price);

  // Greedy: each user takes the server with the most room left.
  return users.map(({ demand, count, reach }) => {
    let best = -1;
    for (const s of reach) {
      const fits = demand.every((need, k) => count * need <= left[s][k]);
      if (!fits || toPay[s] > budget) continue;
      if (best === -1 || room[s] > room[best]) best = s;
    }
    if (best === -1) return -1;

    demand.forEach((need, k) => (left[best][k] -= count * need));
    room[best] = sum(left[best]);
    budget -= toPay[best];
    toPay[best] = 0;
    return best;
  });
}

/** @param {number[]} amounts */
function sum(amounts) {
  return amounts.reduce((total, amount) => total + amount, 0);
}

/**
 * @typedef {{
 *   servers: { capacity: number[], price: number }[],
 *   users: { demand: number[], count: number, reach: number[], distances: number[] }[],
 *   budget: number
 * }} Problem
 */
