import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerAuthorship: Feature = () => vscode.Disposable.from();
