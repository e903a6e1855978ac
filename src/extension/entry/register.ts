import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerEntry: Feature = () => vscode.Disposable.from();
