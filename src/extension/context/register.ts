import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerContext: Feature = () => vscode.Disposable.from();
