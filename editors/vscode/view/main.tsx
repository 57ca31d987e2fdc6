import "./style.css";

import { type JSX, render } from "preact";

import { diagramOf, type Scene, type ToView } from "../src/diagram/messages";
import { PaletteContext } from "./drawing/Canvas";
import { themePalette } from "./drawing/palette";
import { send } from "./host";
import { AttractorView } from "./panels/AttractorView";
import { exportPage, NoticeBar } from "./panels/bars";
import { DiagramView } from "./panels/DiagramView";
import { ReplayView } from "./panels/ReplayView";
import { WitnessView } from "./panels/WitnessView";

let scene: Scene = {
  picture: null,
  subject: "",
  verdict: null,
  assertions: { list: [], isChecking: false },
  notice: null,
};

function content(): JSX.Element {
  const { picture, notice } = scene;
  if (!picture) {
    return <div class="empty">{notice?.action ? <NoticeBar notice={notice} /> : notice?.text}</div>;
  }
  if (picture.mode === "witness")
    return <WitnessView key={picture.witness.title} scene={scene} witness={picture.witness} />;
  if (picture.mode === "replay") {
    const { run, serial } = picture;
    return <ReplayView key={`${serial} ${run.title}`} scene={scene} run={run} />;
  }
  if (picture.mode === "attractors") return <AttractorView scene={scene} result={picture.result} />;
  const run = picture.mode === "step" ? picture : undefined;
  return <DiagramView scene={scene} diagram={diagramOf(picture)} run={run} />;
}

function draw(): void {
  render(
    <PaletteContext.Provider value={themePalette()}>{content()}</PaletteContext.Provider>,
    document.getElementById("app") ?? document.body,
  );
}

addEventListener("message", ({ data }: MessageEvent<ToView>) => {
  if (data.type === "export") {
    exportPage();
  } else {
    scene = data.scene;
    draw();
  }
});
new MutationObserver(draw).observe(document.body, { attributeFilter: ["data-vscode-theme-kind"] });
send({ type: "ready" });
