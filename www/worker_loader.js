// Starts the WebAssembly that this worker is named after. A failure reaches the page as an error event.

/** The page sends the address of its bindings, and its code already compiled. @param {MessageEvent<[string, WebAssembly.Module]>} event */
async function startPageBinary({ data: [bindings, code] }) {
  const { default: start } = await import(bindings);
  await start({ module_or_path: code });
}

if (self.name === "packer") {
  addEventListener("message", (event) => startPageBinary(event).catch(reportError), { once: true });
} else if (self.name === "file_reader") {
  importScripts("./file_reader.js");
  wasm_bindgen({ module_or_path: "./file_reader_bg.wasm" }).catch(reportError);
} else {
  importScripts("./solver.js");
  // The page sends the solver already compiled, so that its workers share one download.
  addEventListener("message", ({ data }) => wasm_bindgen({ module_or_path: data }).catch(reportError), { once: true });
}
