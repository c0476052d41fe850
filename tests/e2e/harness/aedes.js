/* Runs aedes, with its default settings, on a port of loopback: node aedes.js PORT */

import { createServer } from "node:net";
import { Aedes } from "aedes";

const broker = await Aedes.createBroker();
createServer(broker.handle).listen(Number(process.argv[2]), "127.0.0.1", () => {
  console.log("running");
});
process.on("SIGTERM", () => process.exit(0));
