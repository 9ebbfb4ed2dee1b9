import { render } from "preact";
import "./app/base.css";
import { App } from "./app/App";

render(<App />, document.getElementById("app") ?? document.body);
