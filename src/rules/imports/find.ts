import type { RuleContext } from '../../project/claim';
import { findCrate, findGoPackage } from './compiled';
import type { Module } from './module';
import { findPythonModule } from './python';
import { findScriptModule } from './script';
import type { Binding } from './statements';

const FINDERS = { script: findScriptModule, python: findPythonModule, go: findGoPackage, rust: findCrate };

export function findModule({ language, module }: Binding, context: Pick<RuleContext, 'tree' | 'doc'>): Promise<Module> {
  return FINDERS[language](module, context);
}
