// Serves dist/ on loopback, on the port in PORT or 8080.
import { listen, staticFiles } from "./static_server.js";

const port = Number(process.env.PORT ?? 8080);
try {
  const { url } = await listen(staticFiles("dist"), port);
  console.log(`EUA Explorer is at ${url}/ (Ctrl-C stops it)`);
} catch (error) {
  console.error(`error: cannot serve on port ${port}; set PORT to another (${error})`);
  process.exit(1);
}
